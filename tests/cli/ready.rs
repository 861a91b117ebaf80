//! Ready logic, beside a copy of the program.

use super::*;
use assert_cmd::Command;

#[test]
#[ignore = "needs yosys, nextpnr and Verilator"]
fn verified_logic_builds_with_no_tool_unless_it_is_damaged_or_for_other_hardware() {
    let folder = folder_with(&[("red.glow", "forever { led all red; wait 1s }")]);
    let program = folder.path().join("glowgate").with_extension(std::env::consts::EXE_EXTENSION);
    // Another thread's child could inherit a file that this process was writing, and it could then not be run.
    Command::new("cp").arg(cargo_bin_cmd!("glowgate").get_program()).arg(&program).assert().success();
    let with_tools = |line: &str| {
        cargo_bin_cmd!("glowgate").current_dir(folder.path()).args(line.split(' ')).assert().success();
    };
    let alone = |line: &str| run_with(Command::new(&program), folder.path(), line);

    with_tools("verify ring --seconds 0.01 --keep-logic ready");
    with_tools("build ring --pattern red.glow --out wanted");
    let built = alone("build ring --pattern red.glow --out got --fetch-tools");
    assert!(built.out.contains("from ready logic"), "{}", built.err);
    let [wanted, got] = ["wanted", "got"].map(|out| fs::read(folder.path().join(out).join("top.bin")).unwrap());
    assert!(wanted == got);

    for (flags, reason) in [
        ("--leds 30", "no ready logic has `leds = 30`"),
        ("--set pins.led=26", "no ready logic has `pins.led = 26`"),
        ("--board icebreaker", "no ready logic for `ring` on the icebreaker"),
    ] {
        let refused = alone(&format!("build ring {flags}"));
        assert!(refused.status == 1 && refused.err.contains(reason), "{flags}: {}", refused.err);
    }

    let file = folder.path().join("ready").read_dir().unwrap().next().unwrap().unwrap().path();
    let mut bytes = fs::read(&file).unwrap();
    let digit = bytes.iter().rposition(|&byte| byte == b'0').unwrap();
    bytes[digit] = b'1';
    fs::write(&file, bytes).unwrap();
    assert!(alone("build ring").err.contains("yosys was not found"));
}
