//! The public methods that fill in [`Settings`](crate::Settings).

/// Starts an example of a setter, in an empty working folder and with the function `has_node`.
#[doc(hidden)]
#[macro_export]
macro_rules! setter_example {
    ($owner:literal, $has_node:literal) => {
        concat!(
            "```\n",
            "# let folder = tempfile::tempdir()?;\n",
            "# std::env::set_current_dir(&folder)?;\n",
            "# fn has_node(settings: &",
            $owner,
            ", name: &str) -> Result<bool, Box<dyn std::error::Error>> { ",
            $has_node,
            " }\n",
            "// `has_node` compiles the modules, and looks for a top-level node.",
        )
    };
}

/// Defines the schema settings as methods of a builder, which has a field `settings: Settings` and a
/// function `new`. The arguments serve the examples: `$owner` is the builder's path, and `$has_node`
/// is the body of a function that tells whether `settings` give a top-level data node `name`.
///
/// A macro, not a trait, so that users have nothing to import and find the methods on the
/// builder's own page.
#[doc(hidden)]
#[macro_export]
macro_rules! schema_setters {
    ($owner:literal, $has_node:literal) => {
        /// Adds a folder to search for modules, with its subfolders. The first that has a module wins.
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     leaf watts { type uint8; } }"#;
        /// std::fs::create_dir_all("yang/acme")?;
        /// std::fs::write("yang/acme/lamp.yang", text)?;
        ///
        #[doc = concat!("let settings = ", $owner, r#"::new().search_path("yang").module("lamp");"#)]
        /// assert!(has_node(&settings, "watts")?);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn search_path(mut self, folder: impl AsRef<::std::path::Path>) -> Self {
            self.settings.search_paths.push(folder.as_ref().into());
            self
        }

        /// Adds modules in memory, as file name and text. They are searched after the folders.
        ///
        /// A `.sid` file among them is used if its module is in the set, and no
        /// [`sid_file`](Self::sid_file) is for that module.
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     leaf watts { type uint8; } }"#;
        #[doc = concat!("let settings = ", $owner, r#"::new().sources([("lamp.yang", text)]).module("lamp");"#)]
        /// assert!(has_node(&settings, "watts")?);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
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
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     revision 2026-01-01; leaf watts { type uint8; } }"#;
        #[doc = concat!("let settings = ", $owner, r#"::new().sources([("lamp.yang", text)]);"#)]
        /// assert!(has_node(&settings.clone().module("lamp@2026-01-01"), "watts")?);
        /// assert!(has_node(&settings.module("lamp@2020-01-01"), "watts").is_err());
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn module(mut self, module: impl AsRef<::std::path::Path>) -> Self {
            let module = module.as_ref();
            let root = module.to_str().map($crate::Root::from_argument);
            self.settings
                .roots
                .push(root.unwrap_or_else(|| $crate::Root::File(module.into())));
            self
        }

        /// Calls [`module`](Self::module) for each of `modules`.
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let lamp = r#"module lamp { namespace "urn:lamp"; prefix l; leaf watts { type uint8; } }"#;
        /// let fan = r#"module fan { namespace "urn:fan"; prefix f; leaf rpm { type uint16; } }"#;
        #[doc = concat!("let settings = ", $owner, "::new()")]
        ///     .sources([("lamp.yang", lamp), ("fan.yang", fan)])
        ///     .modules(["lamp", "fan"]);
        /// assert!(has_node(&settings, "watts")? && has_node(&settings, "rpm")?);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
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
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     feature colour; leaf hue { if-feature colour; type uint8; }
        ///     feature timer; leaf minutes { if-feature timer; type uint8; } }"#;
        /// let hello = r#"<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><capabilities>
        ///     <capability>urn:lamp?module=lamp&amp;features=timer</capability></capabilities></hello>"#;
        /// std::fs::write("hello.xml", hello)?;
        ///
        #[doc = concat!("let settings = ", $owner, r#"::new().sources([("lamp.yang", text)]).yang_library("hello.xml");"#)]
        /// assert!(has_node(&settings, "minutes")? && !has_node(&settings, "hue")?);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn yang_library(mut self, file: impl AsRef<::std::path::Path>) -> Self {
            self.settings.library = Some(file.as_ref().into());
            self
        }

        /// Turns on these features of `module`, and no others. Calls for one module add up.
        ///
        /// All features of a module are on unless it is named here or in
        /// [`no_features`](Self::no_features), or there is a [`yang_library`](Self::yang_library).
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     feature colour; leaf hue { if-feature colour; type uint8; }
        ///     feature timer; leaf minutes { if-feature timer; type uint8; } }"#;
        #[doc = concat!("let settings = ", $owner, r#"::new().sources([("lamp.yang", text)]).module("lamp");"#)]
        /// let settings = settings.features("lamp", ["colour"]);
        /// assert!(has_node(&settings, "hue")? && !has_node(&settings, "minutes")?);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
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
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     feature colour; leaf hue { if-feature colour; type uint8; } }"#;
        #[doc = concat!("let settings = ", $owner, r#"::new().sources([("lamp.yang", text)]).module("lamp");"#)]
        /// assert!(has_node(&settings, "hue")?);
        /// assert!(!has_node(&settings.no_features("lamp"), "hue")?);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn no_features(mut self, module: impl AsRef<str>) -> Self {
            self.settings
                .features
                .insert(module.as_ref().into(), Default::default());
            self
        }

        /// Takes a `^` that starts a pattern and a `$` that ends it as anchors, as older OpenConfig
        /// modules mean them. By default they are characters, as RFC 7950 says.
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     leaf model { type string { pattern '^[A-Z]+$'; } default LED; } }"#;
        #[doc = concat!("let settings = ", $owner, r#"::new().sources([("lamp.yang", text)]).module("lamp");"#)]
        /// assert!(has_node(&settings, "model").is_err()); // LED does not start with a `^`
        /// assert!(has_node(&settings.pattern_anchors(true), "model")?);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn pattern_anchors(mut self, are_anchors: bool) -> Self {
            self.settings.pattern_anchors = are_anchors;
            self
        }

        /// Takes modules as vendors ship them. A fault with one sensible meaning gets that meaning
        /// and a warning; where an import or a target is missing, only what depends on it is left
        /// out. Bad syntax, an unknown type and the like stay errors.
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     import acme-types { prefix a; }
        ///     leaf watts { type uint8; } leaf hue { type a:hue; } }"#;
        #[doc = concat!("let settings = ", $owner, r#"::new().sources([("lamp.yang", text)]).module("lamp");"#)]
        /// assert!(has_node(&settings, "watts").is_err()); // acme-types is missing
        ///
        /// let settings = settings.lenient_modules(true);
        /// assert!(has_node(&settings, "watts")? && !has_node(&settings, "hue")?);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn lenient_modules(mut self, is_lenient: bool) -> Self {
            self.settings.lenient_modules = is_lenient;
            self
        }

        /// Adds the SIDs of a `.sid` file (RFC 9595), whose module must be in the set.
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     leaf watts { type uint8; } }"#;
        /// let sids = r#"{"ietf-sid-file:sid-file": {"module-name": "lamp", "item": [
        ///     {"namespace": "data", "identifier": "/lamp:watts", "sid": "60001"}]}}"#;
        /// std::fs::write("lamp.sid", sids)?;
        ///
        #[doc = concat!("let settings = ", $owner, r#"::new().sources([("lamp.yang", text)]).module("lamp");"#)]
        /// assert!(has_node(&settings.clone().sid_file("lamp.sid"), "watts")?);
        /// assert!(has_node(&settings.sid_file("absent.sid"), "watts").is_err());
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn sid_file(mut self, file: impl AsRef<::std::path::Path>) -> Self {
            self.settings.sid_files.push(file.as_ref().into());
            self
        }

        /// Takes only the subtree at this schema path, with its ancestors and their keys. May be
        /// called for any number of subtrees.
        ///
        /// A strict read refuses the nodes that are left out; a lenient one keeps them in `extra`.
        ///
        #[doc = $crate::setter_example!($owner, $has_node)]
        /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
        ///     container power { leaf watts { type uint8; } } leaf hue { type uint8; } }"#;
        #[doc = concat!("let settings = ", $owner, r#"::new().sources([("lamp.yang", text)]).module("lamp");"#)]
        /// let settings = settings.only("/lamp:power");
        /// assert!(has_node(&settings, "power")? && !has_node(&settings, "hue")?);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn only(mut self, path: impl AsRef<str>) -> Self {
            self.settings.only.push(path.as_ref().into());
            self
        }
    };
}
