//! The functions of XPath 1.0 section 4 and RFC 7950 section 10.

use super::SyntaxError;
use super::ast::{Expr, Name};

macro_rules! functions {
    ($($variant:ident $name:literal $fewest:literal $most:expr;)*) => {
        /// A function that YANG expressions can call.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Function {
            $(#[doc = concat!("`", $name, "()`")] $variant,)*
        }

        /// Each function's name, and its fewest and most arguments.
        const FUNCTIONS: &[(&str, Function, usize, usize)] =
            &[$(($name, Function::$variant, $fewest, $most),)*];
    };
}

functions! {
    Last "last" 0 0;
    Position "position" 0 0;
    Count "count" 1 1;
    Id "id" 1 1;
    LocalName "local-name" 0 1;
    NamespaceUri "namespace-uri" 0 1;
    Name "name" 0 1;
    String "string" 0 1;
    Concat "concat" 2 usize::MAX;
    StartsWith "starts-with" 2 2;
    Contains "contains" 2 2;
    SubstringBefore "substring-before" 2 2;
    SubstringAfter "substring-after" 2 2;
    Substring "substring" 2 3;
    StringLength "string-length" 0 1;
    NormalizeSpace "normalize-space" 0 1;
    Translate "translate" 3 3;
    Boolean "boolean" 1 1;
    Not "not" 1 1;
    True "true" 0 0;
    False "false" 0 0;
    Lang "lang" 1 1;
    Number "number" 0 1;
    Sum "sum" 1 1;
    Floor "floor" 1 1;
    Ceiling "ceiling" 1 1;
    Round "round" 1 1;
    Current "current" 0 0;
    ReMatch "re-match" 2 2;
    Deref "deref" 1 1;
    DerivedFrom "derived-from" 2 2;
    DerivedFromOrSelf "derived-from-or-self" 2 2;
    EnumValue "enum-value" 1 1;
    BitIsSet "bit-is-set" 2 2;
}

impl Function {
    /// The function that a call with this many arguments names.
    pub fn resolve(name: &Name, arguments: usize) -> Result<Function, SyntaxError> {
        let Name {
            prefix,
            local,
            offset,
        } = name;
        let known = FUNCTIONS
            .iter()
            .find(|row| prefix.is_none() && row.0 == local);
        let Some(&(_, function, fewest, most)) = known else {
            let prefix = prefix
                .as_ref()
                .map_or(String::new(), |prefix| format!("{prefix}:"));
            return Err(SyntaxError::new(
                *offset,
                format!("unknown function `{prefix}{local}`"),
            ));
        };
        if (fewest..=most).contains(&arguments) {
            return Ok(function);
        }
        let expected = match most {
            usize::MAX => format!("{fewest} or more arguments"),
            _ if fewest < most => format!("{fewest} or {most} arguments"),
            1 => "1 argument".to_owned(),
            _ => format!("{most} arguments"),
        };
        Err(SyntaxError::new(
            *offset,
            format!("`{local}` takes {expected}, not {arguments}"),
        ))
    }

    fn needs_yang_1_1(self) -> bool {
        use Function::*;
        matches!(
            self,
            ReMatch | Deref | DerivedFrom | DerivedFromOrSelf | EnumValue | BitIsSet
        )
    }
}

/// Checks that each function exists in this version of YANG and has the right number of
/// arguments, and that there is no variable, since YANG binds none.
pub fn check_functions(expr: &Expr, yang_1_1: bool) -> Result<(), SyntaxError> {
    let mut result = Ok(());
    expr.walk(&mut |inner| {
        if result.is_ok() {
            result = check_one(inner, yang_1_1);
        }
    });
    result
}

fn check_one(expr: &Expr, yang_1_1: bool) -> Result<(), SyntaxError> {
    match expr {
        Expr::Call(name, arguments) => {
            if Function::resolve(name, arguments.len())?.needs_yang_1_1() && !yang_1_1 {
                let reason = format!("`{}` needs `yang-version 1.1`", name.local);
                return Err(SyntaxError::new(name.offset, reason));
            }
            Ok(())
        }
        Expr::Variable(name) => Err(SyntaxError::new(
            name.offset,
            format!("unknown variable `${}`", name.local),
        )),
        _ => Ok(()),
    }
}
