//! The public methods that fill in [`Settings`](crate::Settings).

/// Defines the schema settings as methods of a builder, which has a field `settings: Settings` and a
/// function `new`. `$owner` is the builder's path, for the examples.
///
/// A macro, not a trait, so that users have nothing to import and find the methods on the
/// builder's own page.
#[doc(hidden)]
#[macro_export]
macro_rules! schema_setters {
    ($owner:literal) => {
        /// Adds a folder to search for modules, with its subfolders. The first that has a module wins.
        pub fn search_path(mut self, folder: impl AsRef<::std::path::Path>) -> Self {
            self.settings.search_paths.push(folder.as_ref().into());
            self
        }

        /// Adds modules in memory, as file name and text. They are searched after the folders.
        ///
        /// A `.sid` file among them is used if its module is in the set, and no
        /// [`sid_file`](Self::sid_file) is for that module.
        ///
        /// ```
        #[doc = concat!("# let builder = ", $owner, "::new();")]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l; leaf on { type boolean; } }"#;
        /// let builder = builder.sources([("lamp.yang", text)]).module("lamp");
        /// ```
        pub fn sources<N: AsRef<str>, T: AsRef<str>>(
            mut self,
            sources: impl IntoIterator<Item = impl ::std::borrow::Borrow<(N, T)>>,
        ) -> Self {
            for source in sources {
                let (name, text) = source.borrow();
                let list = match name.as_ref().ends_with(".sid") {
                    true => &mut self.settings.sid_sources,
                    false => &mut self.settings.sources,
                };
                list.push((name.as_ref().into(), text.as_ref().into()));
            }
            self
        }

        /// Adds a module to implement: `name` for its newest revision, `name@2025-01-27`, or the path of
        /// a `.yang` file. What it imports is found without being named.
        pub fn module(mut self, module: impl AsRef<::std::path::Path>) -> Self {
            let module = module.as_ref();
            let root = module.to_str().map($crate::Root::from_argument);
            self.settings
                .roots
                .push(root.unwrap_or_else(|| $crate::Root::File(module.into())));
            self
        }

        /// Calls [`module`](Self::module) for each of `modules`.
        pub fn modules(
            self,
            modules: impl IntoIterator<Item = impl AsRef<::std::path::Path>>,
        ) -> Self {
            modules.into_iter().fold(self, Self::module)
        }

        /// Takes the modules, revisions, features and deviations from a device's own list: a
        /// `<hello>`, or the data of RFC 7895 or RFC 8525 in XML or JSON, bare or in a reply.
        ///
        /// Without a [`module`](Self::module), all modules that the device implements are taken, or
        /// with [`only`](Self::only) those that the subtrees need. Otherwise the named modules are,
        /// as the device has them. [`features`](Self::features) wins over the list.
        ///
        /// ```no_run
        #[doc = concat!("let settings = ", $owner, "::new()")]
        ///     .search_path("router")
        ///     .yang_library("router/library.xml")
        ///     .modules(["openconfig-interfaces", "openconfig-if-ip"]);
        /// ```
        pub fn yang_library(mut self, file: impl AsRef<::std::path::Path>) -> Self {
            self.settings.library = Some(file.as_ref().into());
            self
        }

        /// Turns on these features of `module`, and no others. Calls for one module add up.
        ///
        /// All features of a module are on unless it is named here or in
        /// [`no_features`](Self::no_features), or there is a [`yang_library`](Self::yang_library).
        pub fn features(
            mut self,
            module: impl AsRef<str>,
            features: impl IntoIterator<Item = impl AsRef<str>>,
        ) -> Self {
            let enabled = self
                .settings
                .features
                .entry(module.as_ref().into())
                .or_default();
            enabled.extend(features.into_iter().map(|name| name.as_ref().to_owned()));
            self
        }

        /// Turns off all features of `module`.
        pub fn no_features(mut self, module: impl AsRef<str>) -> Self {
            self.settings
                .features
                .insert(module.as_ref().into(), Default::default());
            self
        }

        /// Takes a `^` that starts a pattern and a `$` that ends it as anchors, as older OpenConfig
        /// modules mean them. By default they are characters, as RFC 7950 says.
        pub fn pattern_anchors(mut self, are_anchors: bool) -> Self {
            self.settings.pattern_anchors = are_anchors;
            self
        }

        /// Takes modules as vendors ship them. A fault with one sensible meaning gets that meaning
        /// and a warning; where an import or a target is missing, only what depends on it is left
        /// out. Bad syntax, an unknown type and the like stay errors.
        pub fn lenient_modules(mut self, is_lenient: bool) -> Self {
            self.settings.lenient_modules = is_lenient;
            self
        }

        /// Adds the SIDs of a `.sid` file (RFC 9595), whose module must be in the set.
        pub fn sid_file(mut self, file: impl AsRef<::std::path::Path>) -> Self {
            self.settings.sid_files.push(file.as_ref().into());
            self
        }

        /// Takes only the subtree at this schema path, with its ancestors and their keys. May be
        /// called for any number of subtrees.
        ///
        /// A strict read refuses the nodes that are left out; a lenient one keeps them in `extra`.
        pub fn only(mut self, path: impl AsRef<str>) -> Self {
            self.settings.only.push(path.as_ref().into());
            self
        }
    };
}
