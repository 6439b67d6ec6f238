//! YANG Semver, and which version of a module meets a subscriber's demand.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use yang_runtime::{Error, ErrorKind, Result};

/// A YANG semantic version: `X.Y.Z`, then perhaps a modifier, `-pre-release` and `+build`.
///
/// It prints as it was written. Pre-release and build metadata take no part in comparing.
///
/// ```
/// use yang_models::push::Semver;
///
/// let wanted: Semver = "1.1.0".parse()?;
/// assert!("1.4.0".parse::<Semver>()?.is_compatible_with(&wanted));
/// assert!(!"1.1.2_non_compatible".parse::<Semver>()?.is_compatible_with(&wanted));
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Semver {
    numbers: [u32; 3],
    modifier: Option<SemverModifier>,
    metadata: Box<str>,
}

/// What a patch version on a branch says of the versions before it with the same `X.Y`.
///
/// ```
/// use yang_models::push::{Semver, SemverModifier};
///
/// let broken: Semver = "1.1.2_non_compatible".parse()?;
/// assert_eq!(broken.modifier(), Some(SemverModifier::NonCompatible));
/// assert!(!broken.is_compatible_with(&"1.1.1".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SemverModifier {
    /// `_compatible`: more than editorial changes, all backwards-compatible.
    Compatible,
    /// `_non_compatible`: this or an earlier patch version broke compatibility.
    NonCompatible,
}

impl Semver {
    /// `X` of `X.Y.Z`, which goes up with a change that is not backwards-compatible.
    ///
    /// ```
    /// use yang_models::push::Semver;
    ///
    /// assert_eq!("3.1.4".parse::<Semver>()?.major(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn major(&self) -> u32 {
        self.numbers[0]
    }

    /// `Y` of `X.Y.Z`, which goes up with a backwards-compatible change.
    ///
    /// ```
    /// use yang_models::push::Semver;
    ///
    /// assert_eq!("3.1.4".parse::<Semver>()?.minor(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn minor(&self) -> u32 {
        self.numbers[1]
    }

    /// `Z` of `X.Y.Z`, which goes up with an editorial change, or with any change on a branch.
    ///
    /// ```
    /// use yang_models::push::Semver;
    ///
    /// assert_eq!("3.1.4_compatible".parse::<Semver>()?.patch(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn patch(&self) -> u32 {
        self.numbers[2]
    }

    /// `_compatible` or `_non_compatible`, if it has one.
    ///
    /// ```
    /// use yang_models::push::{Semver, SemverModifier};
    ///
    /// assert_eq!(
    ///     "3.1.4_compatible".parse::<Semver>()?.modifier(),
    ///     Some(SemverModifier::Compatible)
    /// );
    /// assert_eq!("3.1.4-beta.1".parse::<Semver>()?.modifier(), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn modifier(&self) -> Option<SemverModifier> {
        self.modifier
    }

    /// Whether the two versions alone promise that a user of `base` can use this one.
    ///
    /// That holds for the same version, and for a later one with the same major number unless
    /// that number is 0, the later one is `_non_compatible`, or `base` is on a branch (it has a
    /// modifier) that the later one is not on.
    ///
    /// ```
    /// use yang_models::push::Semver;
    ///
    /// let base: Semver = "1.1.0".parse()?;
    /// assert!("1.2.0".parse::<Semver>()?.is_compatible_with(&base));
    /// assert!(!"1.0.0".parse::<Semver>()?.is_compatible_with(&base));
    /// assert!(!"2.0.0".parse::<Semver>()?.is_compatible_with(&base));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_compatible_with(&self, base: &Semver) -> bool {
        if self == base {
            return true;
        }
        if self.major() != base.major() || self.major() == 0 || self.numbers <= base.numbers {
            return false;
        }
        match (base.modifier, self.modifier) {
            (None, None | Some(SemverModifier::Compatible)) => true,
            (Some(SemverModifier::Compatible), Some(SemverModifier::Compatible)) => {
                self.minor() == base.minor()
            }
            _ => false,
        }
    }
}

impl PartialEq for Semver {
    fn eq(&self, other: &Self) -> bool {
        (self.numbers, self.modifier) == (other.numbers, other.modifier)
    }
}

impl Eq for Semver {}

impl Hash for Semver {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.numbers, self.modifier).hash(state);
    }
}

impl FromStr for Semver {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let error = |why: &str| {
            let shown = format!("{text:.80}");
            let reason = format!("{shown:?} is not a YANG semantic version: {why}");
            Error::new(ErrorKind::InvalidValue, reason)
        };
        let (version, metadata) = text.split_at(text.find(['-', '+']).unwrap_or(text.len()));
        let (numbers, modifier) = match version.split_once('_') {
            None => (version, None),
            Some((numbers, "compatible")) => (numbers, Some(SemverModifier::Compatible)),
            Some((numbers, "non_compatible")) => (numbers, Some(SemverModifier::NonCompatible)),
            Some(_) => return Err(error("a modifier is _compatible or _non_compatible")),
        };
        let numbers: Option<Vec<u32>> = numbers.splitn(3, '.').map(number).collect();
        let numbers = numbers
            .and_then(|numbers| numbers.try_into().ok())
            .ok_or_else(|| {
                error("it starts with three numbers up to 2147483647, without leading zeros")
            })?;
        if !is_metadata(metadata) {
            return Err(error("metadata is letters, digits, dots and hyphens"));
        }
        Ok(Self {
            numbers,
            modifier,
            metadata: metadata.into(),
        })
    }
}

fn number(text: &str) -> Option<u32> {
    let padded = text.len() > 1 && text.starts_with('0');
    let value: i32 = text.parse().ok().filter(|_| !padded)?;
    value.try_into().ok()
}

fn is_metadata(text: &str) -> bool {
    let is_word = |word: &str| {
        let allowed = |character: char| {
            character.is_ascii_alphanumeric() || character == '.' || character == '-'
        };
        !word.is_empty() && word.chars().all(allowed)
    };
    let (pre_release, build) = match text.split_once('+') {
        Some((pre_release, build)) => (pre_release, Some(build)),
        None => (text, None),
    };
    pre_release.strip_prefix('-').is_none_or(is_word) && build.is_none_or(is_word)
}

impl fmt::Display for Semver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [major, minor, patch] = self.numbers;
        let modifier = match self.modifier {
            None => "",
            Some(SemverModifier::Compatible) => "_compatible",
            Some(SemverModifier::NonCompatible) => "_non_compatible",
        };
        write!(f, "{major}.{minor}.{patch}{modifier}{}", self.metadata)
    }
}

/// The version of a module that a publisher implements.
///
/// ```
/// use yang_models::push::ModuleVersion;
///
/// let version = ModuleVersion::new("acme", "2026-01-01").with_label("1.4.0".parse()?);
/// assert!(version.is_revision("2026-01-01"));
/// assert!(version.meets_label(&"1.1.0".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ModuleVersion {
    /// The module's name.
    pub name: String,
    /// The date of its revision.
    pub revision: String,
    /// Its semantic version, if it has one.
    pub label: Option<Semver>,
}

impl ModuleVersion {
    /// That revision of the module `name`, without a semantic version.
    ///
    /// ```
    /// use yang_models::push::ModuleVersion;
    ///
    /// let version = ModuleVersion::new("acme", "2026-01-01");
    /// assert!(!version.meets_label(&"1.0.0".parse()?)); // a date does not say what is compatible
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(name: impl Into<String>, revision: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            revision: revision.into(),
            label: None,
        }
    }

    /// Sets the semantic version.
    ///
    /// ```
    /// use yang_models::push::ModuleVersion;
    ///
    /// let version = ModuleVersion::new("acme", "2026-01-01").with_label("1.4.0".parse()?);
    /// assert_eq!(version.label.unwrap().minor(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_label(mut self, label: Semver) -> Self {
        self.label = Some(label);
        self
    }

    /// Whether it is exactly this `revision`, which is a date or a label.
    ///
    /// ```
    /// use yang_models::push::ModuleVersion;
    ///
    /// let version = ModuleVersion::new("acme", "2026-01-01").with_label("1.4.0".parse()?);
    /// assert!(version.is_revision("2026-01-01") && version.is_revision("1.4.0"));
    /// assert!(!version.is_revision("1.3.0"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_revision(&self, revision: &str) -> bool {
        let is_label = |label: &Semver| revision.parse().as_ref() == Ok(label);
        self.revision == revision || self.label.as_ref().is_some_and(is_label)
    }

    /// Whether it serves a subscriber that asks for this `revision-label`.
    ///
    /// ```
    /// use yang_models::push::ModuleVersion;
    ///
    /// let version = ModuleVersion::new("acme", "2026-01-01").with_label("1.4.0".parse()?);
    /// assert!(version.meets_label(&"1.3.0".parse()?));
    /// assert!(!version.meets_label(&"1.5.0".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn meets_label(&self, wanted: &Semver) -> bool {
        let label = self.label.as_ref();
        label.is_some_and(|label| label.is_compatible_with(wanted))
    }

    /// Whether a user of `base` can use this version. `None` if the revisions differ and one has
    /// no label, since dates do not say.
    ///
    /// ```
    /// use yang_models::push::ModuleVersion;
    ///
    /// let (old, new) =
    ///     (ModuleVersion::new("acme", "2025-01-01"), ModuleVersion::new("acme", "2026-01-01"));
    /// assert_eq!(new.is_compatible_with(&old), None);
    ///
    /// let (old, new) = (old.with_label("1.0.0".parse()?), new.with_label("2.0.0".parse()?));
    /// assert_eq!(new.is_compatible_with(&old), Some(false));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_compatible_with(&self, base: &ModuleVersion) -> Option<bool> {
        match (&self.label, &base.label) {
            (Some(label), Some(base)) => Some(label.is_compatible_with(base)),
            _ => (self.revision == base.revision).then_some(true),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn semver(text: &str) -> Semver {
        text.parse().unwrap()
    }

    #[test]
    fn each_version_of_a_branching_history_serves_just_the_bases_that_it_promises_to() {
        let history: [(&str, &[&str]); 12] = [
            ("0.1.0", &[]),
            ("0.2.0", &[]),
            ("1.0.0", &[]),
            ("1.1.0", &["1.0.0"]),
            ("1.1.1_compatible", &["1.0.0", "1.1.0"]),
            ("1.1.2_compatible", &["1.0.0", "1.1.0", "1.1.1_compatible"]),
            ("1.1.3_non_compatible", &[]),
            ("1.1.4_non_compatible", &[]),
            ("1.10.0", &["1.0.0", "1.1.0"]),
            ("1.10.1", &["1.0.0", "1.1.0", "1.10.0"]),
            ("1.10.2_compatible", &["1.0.0", "1.1.0", "1.10.0", "1.10.1"]),
            ("2.0.0", &[]),
        ];
        for (version, served) in history {
            for (base, _) in history {
                let expected = base == version || served.contains(&base);
                let found = semver(version).is_compatible_with(&semver(base));
                assert_eq!(found, expected, "{version} for a user of {base}");
            }
        }
    }

    #[test]
    fn metadata_is_printed_and_not_compared() {
        let text = "1.2.3_compatible-draft-x.04+b.7";
        assert_eq!(semver(text).to_string(), text);
        assert_eq!(semver(text), semver("1.2.3_compatible"));
    }

    #[test]
    fn malformed_versions_are_refused() {
        let bad = "1 1.2 1.2.3.4 01.2.3 1.2.2147483648 1.2.3_ 1.2.3_other 1.2.3- 1.2.3+ 1.2.3+a+b \
                   +1.2.3 1.-2.3 1..3 1.2.3-é v1.2.3";
        for text in bad.split(' ').chain([""]) {
            assert!(text.parse::<Semver>().is_err(), "{text}");
        }
        assert_eq!(semver("2147483647.0.0").major(), 2_147_483_647);
    }

    #[test]
    fn a_revision_matches_by_date_or_by_exact_label() {
        let module = ModuleVersion::new("m", "2024-01-01").with_label(semver("1.1.0"));
        assert!(module.is_revision("2024-01-01") && module.is_revision("1.1.0"));
        assert!(!module.is_revision("2023-01-01") && !module.is_revision("1.0.0"));
    }

    #[test]
    fn dates_alone_do_not_say_whether_a_change_is_compatible() {
        let old = ModuleVersion::new("m", "2023-01-01");
        let new = ModuleVersion::new("m", "2024-01-01");
        assert_eq!(new.is_compatible_with(&old), None);
        assert_eq!(old.is_compatible_with(&old), Some(true));
    }
}
