//! Finds the name that a misspelt one was meant to be.

/// The distance takes quadratic time, so longer names are not compared.
const LONGEST: usize = 200;

/// The one of `known` that `word` is likely to be a misspelling of: about a third of it may differ.
pub fn likely_meant<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let most = word.len().div_ceil(3).min(word.len().saturating_sub(1));
    let is_near = |name: &&str| name.len().abs_diff(word.len()) <= most;
    let (name, edits) = nearest(word, known.into_iter().filter(is_near))?;
    (edits <= most).then_some(name)
}

/// The one of `known`, other than `word`, that is fewest edits from it, and the number of edits.
pub fn nearest<'k>(
    word: &str,
    known: impl IntoIterator<Item = &'k str>,
) -> Option<(&'k str, usize)> {
    known
        .into_iter()
        .filter(|name| *name != word && name.len().max(word.len()) <= LONGEST)
        .map(|name| (edit_distance(word, name), name))
        .min()
        .map(|(edits, name)| (name, edits))
}

/// How many bytes must be added, dropped, replaced or swapped with a neighbour to make one text of
/// the other. Upper and lower case count as the same.
pub fn edit_distance(one: &str, other: &str) -> usize {
    let (one, other) = (one.to_ascii_lowercase(), other.to_ascii_lowercase());
    let (one, other) = (one.as_bytes(), other.as_bytes());
    // Each row has the distances from one beginning of `one` to all beginnings of `other`.
    let mut last = Vec::from_iter(0..=other.len());
    let (mut before_last, mut row) = (last.clone(), last.clone());
    for (at, byte) in one.iter().enumerate() {
        row[0] = at + 1;
        for (column, other_byte) in other.iter().enumerate() {
            let replaced = last[column] + usize::from(byte != other_byte);
            let mut edits = replaced.min(last[column + 1] + 1).min(row[column] + 1);
            if at > 0 && column > 0 && *byte == other[column - 1] && one[at - 1] == *other_byte {
                edits = edits.min(before_last[column - 1] + 1);
            }
            row[column + 1] = edits;
        }
        (before_last, last, row) = (last, row, before_last);
    }
    last[other.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_each_kind_of_edit_once() {
        let distances = ["name", "NAME", "nam", "names", "nome", "nmae", "anem", ""]
            .map(|word| edit_distance(word, "name"));
        assert_eq!(distances, [0, 0, 1, 1, 1, 1, 2, 4]);
    }

    #[test]
    fn suggests_only_what_is_near() {
        let meant = |word| likely_meant(word, ["address", "mtu", "x"]);
        assert_eq!(meant("adress"), Some("address"));
        assert_eq!(meant("MTU"), Some("mtu"));
        assert_eq!([meant("colour"), meant("y"), meant("mtu")], [None; 3]);
    }
}
