//! Pattern and project files as people really have them, and as nobody should.

use super::support::*;
use crate::designs::sequencer::pattern;
use proptest::prelude::*;

const WORDS: [u32; 4] = [0, 0x4050_80AF, 0x10E0_0000, 0x2000_0000];
const CLEAN: &str = "00000000\n405080AF\n10E00000\n20000000\n";

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Vec<u32>, String> {
    pattern::parse(name, bytes.as_ref(), None).map(|pattern| pattern.words).map_err(|report| report.to_string())
}

#[test]
fn any_encoding_gives_the_same_words() {
    let text = format!("// grün €\n{CLEAN}");
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let files = [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{CLEAN}\x1a").into_bytes(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        utf16(u16::to_be_bytes, ""),
        [b"; gr\xfcn \x85 \x81\n", CLEAN.as_bytes()].concat(),
    ];
    for bytes in files {
        assert_eq!(read("a.MEM", &bytes), Ok(WORDS.to_vec()), "{bytes:?}");
    }
    assert_eq!(read("a.BIN", crate::designs::sequencer::protocol::bytes(&WORDS)), Ok(WORDS.to_vec()));
    assert_eq!(read("a.GLOW", "\u{feff}blackout\r\nfinish"), Ok(vec![0, 0x2000_0000]));
}

#[test]
fn any_layout_gives_the_same_words() {
    let files = [
        ("a.mem", "\n  00000000 \n\n\t405080af\n10e00000\n20000000"),
        ("a.mem", "0x00000000, 0X405080AF,\n0x10E0_0000, 0x20000000,"),
        ("a.mem", "00000000 405080AF 10E00000 20000000"),
        ("a.mem", "00000000;405080AF;10E00000;20000000"),
        (
            "a.mem",
            "# 11111111\n00000000 // off, \"really\n405080AF ; red, isn't it\n; 33333333\n10E00000 -- a\n/* 4\n44444444 */20000000#z",
        ),
        ("a.mem", "00000000;off\n;33333333\n405080AF;red\n10E00000;wait\n20000000;end"),
        ("a.mem", "00 00 00 00\n40 50 80 AF\n0x10, 0xE0, 0x00, 0x00  20 00 00 00"),
        ("a.mem", "00,00,00,00\n40,50,80,AF\n10,E0,00,00\n20,00,00,00"),
        ("a.txt", "0:00000000\n01:405080AF\n2: 10E00000\n@3 20000000"),
        ("a.csv", "Word\n0\n405080AF\n\"10E00000\"\n=\"20000000\"\n"),
        (
            "a.csv",
            "My ring,\nWord,Notes\n00000000,\"off, all\nof them\"\n405080AF,was 405080AE\n,a section\n,\n10E00000,14\n20000000,\n",
        ),
        ("a.csv", "Nr;Wort;Notiz\n1;00000000;aus, alle\n2;405080AF;\n3;'10E00000;1,5 s\n4;20000000;\"\"\"Ende\"\"\"\n"),
        (
            "a.csv",
            "Note,Word\n#1,00000000\nLED #3; red,405080AF // x\n// old,11111111\n-- pause,10E00000\n#ff0000,20000000",
        ),
        ("a.mem", "\t00000000\n\t405080AF # a\n# 11111111\n\t10E00000\n\t20000000"),
        ("a.tsv", "off\t00000000\nred one\t405080AF\nwait\t10E00000\nend\t20000000"),
    ];
    for (name, text) in files {
        assert_eq!(read(name, text), Ok(WORDS.to_vec()), "{text}");
    }
}

#[test]
fn what_might_be_a_word_is_never_passed_over() {
    let files = [
        ("a.mem", "4O5080AF\n20000000", "a.mem:1:1", "letter O"),
        ("a.csv", "4O5080AF,red\n20000000,end", "a.csv:1:1", "letter O"),
        ("a.mem", "00000000\n405080AF0", "a.mem:2:1", "9 digits"),
        ("a.mem", "hello\n20000000", "a.mem:1:1", "not a word"),
        ("a.mem", "00000000\n0\n", "a.mem:2:1", "1 of a word's 8"),
        ("a.csv", "word\n00000000\n10\n", "a.csv:3:1", "2 of a word's 8"),
        ("a.csv", "word\n1.00E+01\n20000000", "a.csv:2:1", "scientific"),
        ("a.csv", "word;note\n1,00E+01;x\n20000000;y", "a.csv:2:1", "scientific"),
        ("a.csv", "405080AF,0\n", "a.csv:1:10", "a word or a note"),
        ("a.csv", "405080AF,red\n10E00000,20000000\n00000000,off\n00000000,off", "a.csv:2:10", "a word or a note"),
        ("a.mem", "405080AF ; 20000000\n", "a.mem:1:10", "a word or a note"),
        ("a.csv", "old,new\n00000000,405080AF", "a.csv:1:1", "more than one column"),
        ("a.csv", "word\n#REF!\n20000000", "a.csv:2:1", "in place of a word"),
        ("a.mem", "405080AF red\n", "a.mem:1:10", "not a word"),
        ("a.mem", "40 50 80\n20 00 00 00", "a.mem:1:1", "2 of a word's 8"),
        ("a.txt", "0:00000000\n2:20000000", "a.txt:2:1", "out of order"),
        ("a.mem", "00000000 /* a\n20000000", "a.mem:1:10", "never closed"),
        ("a.bin", "00000000\n2000000\n", "a.bin", "hex digits"),
        ("a.bin", "\0\0\0\0\0", "a.bin", "whole number of words"),
        ("a.mem", "PK\x03\x04\0\x01abcdefghijkl", "a.mem", "not a text file"),
    ];
    for (name, text, place, cause) in files {
        let error = read(name, text).expect_err(text);
        assert!(error.contains(place) && error.contains(cause), "{text}\n{error}");
    }
    assert!(read("a.mem", "00000000\n".repeat(257)).unwrap_err().contains("a.mem:257:1"));
}

#[test]
fn split_files_are_joined_from_either_half() {
    let folder = tempfile::tempdir().unwrap();
    let [hi, lo] = ["show_HI.mem", "show_lo.mem"].map(|name| folder.path().join(name));
    std::fs::write(&hi, "0:0000\n1:4050\n2:10E0\n3:2000").unwrap();
    assert!(
        pattern::read(&hi, None, &Default::default()).unwrap_err().to_string().contains("put show_lo.mem beside it")
    );
    std::fs::write(&lo, "0:0000\n1:80AF\n2:0000").unwrap();
    assert!(pattern::read(&hi, None, &Default::default()).unwrap_err().to_string().contains("has 4 words"));
    std::fs::write(&lo, "0:0000\r\n1:80AF\r\n2:0000\r\n3:0000\r\n").unwrap();
    assert_eq!([hi, lo].map(|half| pattern::read(&half, None, &Default::default()).unwrap().words), [WORDS, WORDS]);
}

#[test]
fn a_huge_file_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 32).unwrap();
    assert!(
        pattern::read(file.path(), None, &Default::default()).unwrap_err().to_string().contains("larger than 1 MB")
    );
}

/// An error must render, and name its file.
fn is_handled(name: &str, bytes: &[u8]) -> bool {
    match pattern::parse(name, bytes, None) {
        Ok(mut pattern) => {
            let strings = crate::designs::sequencer::strings::Strings::standard(pattern.shape());
            pattern::lint::lint(&mut pattern, &strings);
            pattern.finished().len() <= 256
                && (pattern.report.diagnostics.is_empty() || pattern.report.to_string().contains(name))
        }
        Err(report) => report.to_string().contains(name),
    }
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn no_bytes_upset_the_hex_readers(bytes in token_soup("405080AF|0|40 |0x|,|;| ;|\t|\n|\r|\"|'|=|//|/*|*/|#|:|@|E+|word|é|\u{feff}|O| ")) {
        prop_assert!(["a.mem", "a.csv", "a.bin"].iter().all(|name| is_handled(name, &bytes)));
    }

    #[test]
    fn no_bytes_upset_the_language(bytes in token_soup("led |all |0 |300 |..|, |red |#f80 |at |%|wait |5ms|1.5|repeat 3 |forever |{|}|\n|\n|;|let a = |a |define p|p|(|)|gradient 0..3 red to |for i in |*|/|-|points only |fade |timer on |word |é|#|together |random ")) {
        prop_assert!(is_handled("a.glow", &bytes));
    }

}

#[test]
fn what_a_pixelblaze_has_saved_is_refused_as_that() {
    for (text, cause) in [(r#"{"files": {}}"#, "a backup of a whole"), (r#"{"sources": {}}"#, "it plays on `pixel`")] {
        let said = crate::designs::sequencer::pattern::parse("a.txt", text.as_bytes(), None).unwrap_err().to_string();
        assert!(said.contains("a.txt") && said.contains(cause) && !said.contains("hex"), "{said}");
    }
}
