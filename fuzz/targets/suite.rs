#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tacg::fuzzing::suite(bytes));
