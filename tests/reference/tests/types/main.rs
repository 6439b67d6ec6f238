//! Generated types as a program uses them: the reported cases of enumerations and identities, and
//! OpenConfig's keys and addresses.

#[cfg(test_data)]
mod openconfig;
#[cfg(test_data)]
mod reports;

/// Without the modules there are no types to write the tests with.
#[cfg(not(test_data))]
#[test]
#[ignore = "needs YANG_TEST_DATA"]
fn types_of_the_reference_modules() {
    panic!("YANG_TEST_DATA was not set when this was built");
}
