//! The pattern language, both ways.

use super::support::*;
use crate::designs::sequencer::isa::{Instruction, Opcode};
use crate::designs::sequencer::pattern;
use crate::designs::sequencer::pattern::glow::disassemble;
use crate::designs::sequencer::pattern::measure::{Length, measure};
use crate::designs::sequencer::strings::{Shape, Strings};
use proptest::prelude::*;

fn assembled(glow: &str) -> String {
    pattern::parse("a.glow", glow.as_bytes(), None)
        .map_or_else(|report| report.to_string(), |pattern| pattern.mem().trim().replace('\n', " "))
}

#[test]
fn each_statement_gives_the_words_of_the_instruction_set() {
    let statements = [
        ("blackout; finish", "00000000 20000000"),
        ("wait 51ms; wait 1 s; wait random; wait 0ms", "10A00000 1C300000 10000000"),
        ("led 5 red at 8; LED 63 #123 at 50%", "4050800F 43F7F321"),
        ("led 0 #ff8000; led 0 #400000", "400FF08F 4004000F"),
        ("led 2 current at 8; led 130 random at 8; led anywhere different at 8", "30208000 30208009 34008003"),
        (
            "led 1, 3 blue; led 4..6 blue; led all off; led next 2 blue",
            "401FFF00 403FFF00 F0402000 E03FFF00 E00FF000 E02FFF00",
        ),
        ("chase up; chase down by 3; chase reset", "50001000 50300000 50002000"),
        ("sweep 6 at 8", "60508000"),
        ("fade; fade from 16 to 96 step 2; fade off", "70001000 73901000 70000000"),
        ("repeat 5 times { blackout }; forever { blackout; blackout }", "00000000 80401000 00000000 00000000 8FF02000"),
        ("palette 15 green; rainbow; rainbow off", "90F000F0 B0001000 B0000000"),
        ("design star; points only 0; points except 6..7 spread; points all", "A0000F7F A0001003 A0000000"),
        ("timer on 6h off 18h after 120min", "D0612002"),
        ("together { together { pen 3 } }", "F0001000 F0302000 F0000000"),
        ("gradient 2..0 red to blue at 16", "F0001000 F0002000 E0110F00 E0108F0F E011000F F0000000"),
        ("let n = leds / 5 + 1; brightness 1; dot(n * 2); define dot(i) { led i red }", "40A0100F"),
        ("for i in 2..1 { brightness i; led i red }; led 0 red # a remark", "4020200F 4010100F 400FF00F"),
        ("word 0xC0ffee00", "C0FFEE00"),
    ];
    for (glow, words) in statements {
        assert_eq!(assembled(glow), words, "{glow}");
    }
}

#[test]
fn long_repeats_and_waits_last_as_long_as_they_say() {
    let lasts = |glow: &str| match measure(&words(glow), &Strings::standard(Shape::Ring), 0).length {
        Length::Ends(microseconds) => microseconds,
        other => panic!("{other:?}"),
    };
    for times in [0, 1, 5, 255, 256, 257, 509, 1000, 65_537] {
        let microseconds = lasts(&format!("blackout; repeat {times} {{ wait 1300ms }}"));
        // A pass is 254 counts and two words.
        assert_eq!(microseconds / 1_300_500, times);
    }
    for seconds in [1.3, 1.31, 2.7, 60.0, 3600.0] {
        assert!((lasts(&format!("wait {seconds}s")) as f64 / 1e6 / seconds - 1.0).abs() < 0.003, "{seconds}");
    }
}

#[test]
fn runaway_files_are_refused() {
    let doubling: String = (0..60).map(|level| format!("define p{level} {{ p{0}; p{0} }}\n", level + 1)).collect();
    let files = [
        ("repeat 2 {".repeat(50_000), "nested more than"),
        ("define a { a }; a".to_owned(), "expands to far more"),
        (doubling + "define p60 { }\np0", "expands to far more"),
        ("for i in 0..60000 { for j in 0..60000 { } }".to_owned(), "expands to far more"),
        (format!("wait {}1ms", "(".repeat(100_000)), "too long"),
        (format!("wait 1ms{}", "+1ms".repeat(100_000)), "too long"),
        ("for i in 0..300 { blackout }".to_owned(), "has 301 words"),
    ];
    for (glow, cause) in files {
        assert!(assembled(&glow).contains(cause), "{}", &glow[..17]);
    }
}

#[test]
fn a_disassembly_reads_as_if_written_by_hand() {
    let glow = "design star\nblackout; points only 0, 4; forever { repeat 7 { led 0 red at 8; led 2..4 #4f1 at 8; chase up; wait 100ms }; led anywhere different at 20 }; word 10120000; word 80520000";
    insta::assert_snapshot!(disassemble(&words(glow), Shape::Star));
}

fn any_word() -> impl Strategy<Value = u32> {
    let clean = any::<u32>().prop_map(|word| Instruction::decode(word).encode());
    let small_loop = (any::<u8>(), 0..9_u8).prop_map(|(count, back)| Instruction::Loop { count, back }.encode());
    let pen_or_fill =
        (0xE..=0xF_u32, any::<u8>()).prop_map(|(opcode, amount)| opcode << 28 | u32::from(amount) << 20 | 0x2000);
    prop_oneof![any::<u32>(), clean, small_loop, pen_or_fill, (0xA000_0F00..=0xA000_0FFF_u32)]
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn any_words_survive_disassembly(words in prop::collection::vec(any_word(), 1..=256), is_star: bool) {
        let text = disassemble(&words, if is_star { Shape::Star } else { Shape::Ring });
        prop_assert_eq!(pattern::parse("a.glow", text.as_bytes(), None).unwrap().words, words);
    }

    #[test]
    fn decoding_and_encoding_agree(word: u32) {
        let instruction = Instruction::decode(word);
        prop_assert_eq!(Instruction::decode(instruction.encode()), instruction);
        prop_assert_eq!((instruction.encode() & !word, Opcode::of(instruction.encode())), (0, Opcode::of(word)));
    }
}

#[test]
fn loops_nested_as_deep_as_a_set_allows_survive_disassembly() {
    let words: Vec<u32> = (0..=255).map(|back| Instruction::Loop { count: 1, back }.encode()).collect();
    assert_eq!(pattern::parse("a.glow", disassemble(&words, Shape::Ring).as_bytes(), None).unwrap().words, words);
}
