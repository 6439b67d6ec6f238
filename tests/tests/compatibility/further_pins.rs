//! Further statements about the API that the compiler checks. Those with generic parameters, which
//! stand in square brackets, hold for every choice of them. Add to this file; do not edit what is there.

/// Each function can be called with these arguments, and gives this result.
macro_rules! calls {
    ($($function:expr => fn[$($parameters:tt)*]($($name:ident: $ty:ty),*) $(-> $result:ty)?;)+) => {
        $(const _: () = {
            #[allow(dead_code, clippy::extra_unused_lifetimes, clippy::needless_lifetimes)]
            fn call<$($parameters)*>($($name: $ty),*) $(-> $result)? { $function($($name),*) }
        };)+
    };
}

/// The same, in a constant.
macro_rules! const_calls {
    ($($function:expr => fn[$($parameters:tt)*]($($name:ident: $ty:ty),*) $(-> $result:ty)?;)+) => {
        $(const _: () = {
            #[allow(dead_code)]
            const fn call<$($parameters)*>($($name: $ty),*) $(-> $result)? { $function($($name),*) }
        };)+
    };
}

/// The type has these traits.
macro_rules! generic_implements {
    ([$($parameters:tt)*] $ty:ty: $($bounds:tt)+) => {
        #[allow(dead_code, clippy::multiple_bound_locations)]
        const _: () = {
            // A parameter of the type may be in the traits too, so both functions have them all.
            fn has<$($parameters)*>(_: std::marker::PhantomData<$ty>) where $ty: $($bounds)+ {}
            fn pin<$($parameters)*>(ty: std::marker::PhantomData<$ty>) { has(ty) }
        };
    };
}

/// The struct has these public fields, and perhaps more.
macro_rules! generic_fields {
    ([$($parameters:tt)*] $owner:ty { $($field:tt: $ty:ty),+ $(,)? }) => {
        #[allow(dead_code)]
        const _: () = { fn pin<$($parameters)*>(owner: $owner) { $(let _: $ty = owner.$field;)+ } };
    };
}

/// The path names something.
macro_rules! resolves {
    ($path:path) => {
        #[allow(unused_imports, reason = "it only has to resolve")]
        use $path as _;
    };
}
