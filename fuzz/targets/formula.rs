#![no_main]

tacg_fuzz::target!(formula);
