//! All faults of an input at once, each with its place.

use foldhash::{HashMap, HashSet};
use yang_syntax::Order;

use crate::codec::read::{Goal, Job, Places};
use crate::validate::is_about_raw_node;
use crate::{Decoded, Encoding, Error, ErrorKind, Path, ReadOptions, Result, Warning, WarningKind};

impl ReadOptions {
    /// Reads `bytes` with `read`, and checks the value with `validate`. It fails when they do, but
    /// the error has all [`faults`](Error::faults) of the input, in its order and each with its
    /// line and column. Input that passes takes no longer than the two calls do.
    ///
    /// A node that cannot be read is one fault: it does not count as absent too, and a `must` or
    /// `when` beside it that names it is not judged.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let json = br#"{"acme:rack": {
    ///   "name": 1,
    ///   "colour": "red"}}"#;
    /// let error = ReadOptions::strict().check(json, Rack::decode, Rack::validate).unwrap_err();
    /// let faults = Vec::from_iter(error.faults().map(|fault| (fault.line(), fault.path())));
    /// assert_eq!(faults, [(Some(2), "/acme:rack/name"), (Some(3), "/acme:rack/colour")]);
    /// ```
    ///
    /// # Errors
    ///
    /// If `read` or `validate` fails.
    pub fn check<T>(
        &self,
        bytes: &[u8],
        read: impl Fn(&[u8], &Self) -> Result<Decoded<T>>,
        validate: impl Fn(&T) -> Result<()>,
    ) -> Result<Decoded<T>> {
        let first = match read(bytes, self) {
            Ok(decoded) => {
                let verdict = validate(&decoded.value).map(|()| decoded);
                return verdict.map_err(|error| self.locate(&error, bytes));
            }
            Err(first) if first.is_fatal() || self.lenient => {
                return Err(self.locate(&first, bytes));
            }
            Err(first) => first,
        };
        let mut seeking = self.clone();
        (seeking.lenient, seeking.seeks_faults) = (true, true);
        let mut faults = match read(bytes, &seeking) {
            Ok(decoded) => own_faults(&decoded.warnings, validate(&decoded.value).err()),
            Err(last) => vec![last],
        };
        let is_first = |fault: &Error| {
            (fault.path(), fault.kind()) == (first.path(), first.kind())
                || (fault.offset().is_some()
                    && fault.offset() == first.offset()
                    && fault.reason() == first.reason())
        };
        if !faults.iter().any(is_first) {
            faults.insert(0, first.clone());
        }
        let faults = faults.into_iter().map(|fault| fault.in_set(first.schema()));
        Err(self.located(faults.collect(), bytes))
    }

    /// A copy of `error` whose faults have their line, column and offset in `bytes`, and are in
    /// that order. It is for errors that have only a path, such as those of validation or of an
    /// edit.
    ///
    /// A fault of a node that is absent gets the place of its nearest ancestor.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let json = br#"{"acme:rack": {
    ///   "fan": [{"id": 1, "spare": 9}]}}"#;
    /// let error = Rack::from_json(json)?.validate().unwrap_err();
    /// assert_eq!(error.line(), None);
    /// assert_eq!(ReadOptions::strict().locate(&error, json).line(), Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn locate(&self, error: &Error, bytes: &[u8]) -> Error {
        self.located(error.faults().cloned().collect(), bytes)
    }

    fn located(&self, mut faults: Vec<Error>, bytes: &[u8]) -> Error {
        for is_loose in [false, true] {
            self.place(&mut faults, bytes, is_loose);
        }
        let encoding = self.encoding.unwrap_or_else(|| Encoding::detect(bytes));
        if encoding != Encoding::Cbor
            && bytes.len() <= self.max_size
            && let Ok(text) = encoding.text_of(bytes)
        {
            Error::all_in_text(&mut faults, &text);
        }
        faults.order_by(Error::offset);
        Error::all(faults).expect_err("there is a fault")
    }

    fn place(&self, faults: &mut [Error], bytes: &[u8], is_loose: bool) {
        let (mut places, schema) = (Places::new(is_loose), faults[0].schema());
        let unplaced = faults.iter_mut().filter(|fault| fault.offset().is_none());
        let sought = unplaced.filter_map(|fault| {
            let path = lineage(fault.path()).find_map(|path| path.parse::<Path>().ok())?;
            Some((places.seek(&path), fault))
        });
        let sought = Vec::from_iter(sought);
        let (false, Ok(scope)) = (sought.is_empty(), self.further.scope(schema)) else {
            return;
        };
        let job = Job {
            options: self,
            scope: &scope,
            partial: false,
        };
        // The nodes before a break in the syntax have their places all the same.
        let _ = job.read(bytes, Goal::Places(&mut places));
        for (place, fault) in sought {
            let offset = if is_loose {
                places.nearest(place)
            } else {
                places.exact(place)
            };
            offset.into_iter().for_each(|offset| fault.place(offset));
        }
    }
}

/// The faults of a read and of validating what it gave, without those that follow from another.
fn own_faults(warnings: &[Warning], invalid: Option<Error>) -> Vec<Error> {
    let (mut unread, mut faults) = (Unread::default(), Vec::new());
    let (absent, others): (Vec<_>, Vec<_>) =
        (warnings.iter()).partition(|warning| warning.kind() == WarningKind::Missing);
    for warning in others {
        if matches!(
            warning.kind(),
            WarningKind::InvalidValue | WarningKind::UnknownNode
        ) {
            unread.add(warning);
        }
        faults.push(warning.as_error().clone());
    }
    for warning in absent {
        if !unread.explains(warning.as_error()) {
            faults.push(warning.as_error().clone());
        }
        unread.add(warning);
    }
    let invalid = invalid.iter().flat_map(Error::faults);
    let is_own = |fault: &&Error| !is_about_raw_node(fault) && !unread.explains(fault);
    faults.extend(invalid.filter(is_own).cloned());
    faults
}

/// The nodes that a read could not type.
#[derive(Default)]
struct Unread<'w> {
    paths: HashSet<&'w str>,
    /// The lists that lost an entry.
    lists: HashSet<&'w str>,
    parents: HashSet<&'w str>,
    /// Their names, for each ancestor up to the list entry that they are in.
    names_below: HashMap<&'w str, HashSet<&'w str>>,
}

impl<'w> Unread<'w> {
    fn add(&mut self, warning: &'w Warning) {
        let path = warning.path();
        if warning.as_error().missing_choice().is_some() || path.is_empty() {
            self.parents.insert(path);
            return;
        }
        self.paths.insert(path);
        let Some((parent, step)) = path
            .rsplit_once('/')
            .filter(|_| warning.kind() != WarningKind::UnknownNode)
        else {
            return;
        };
        self.parents.insert(parent);
        // An entry has a position in its path when its keys could not be read.
        let by_position = parent
            .strip_suffix(']')
            .map(|rest| rest.trim_end_matches(char::is_numeric));
        self.lists
            .extend(by_position.and_then(|rest| rest.strip_suffix('[')));
        let name = step.rsplit(':').next().unwrap_or(step);
        for ancestor in lineage(parent) {
            self.names_below.entry(ancestor).or_default().insert(name);
            if ancestor.ends_with(']') {
                break;
            }
        }
    }

    fn explains(&self, fault: &Error) -> bool {
        let path = fault.path();
        let is_outside =
            |character: char| !character.is_alphanumeric() && !"-_.".contains(character);
        let names_one = |names: &HashSet<&str>| {
            let expression = fault
                .reason()
                .split_once(" is false: ")
                .map_or("", |(_, rest)| rest);
            expression
                .split(is_outside)
                .any(|word| names.contains(word))
        };
        match (fault.kind(), fault.error_app_tag()) {
            _ if fault.missing_choice().is_some() && self.parents.contains(path) => true,
            (_, Some("too-few-elements")) if self.lists.contains(path) => true,
            (ErrorKind::Constraint, _)
                if lineage(path)
                    .filter_map(|ancestor| self.names_below.get(ancestor))
                    .any(names_one) =>
            {
                true
            }
            _ => lineage(path).any(|ancestor| self.paths.contains(ancestor)),
        }
    }
}

/// The path, and each start of it that ends before a `/`, longest first.
fn lineage(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| Some(path.rsplit_once('/')?.0))
}
