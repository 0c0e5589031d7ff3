#![no_main]

tacg_fuzz::target!(editor);
