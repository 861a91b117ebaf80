//! Formal proofs, on the emitted Verilog of whole designs.
//!
//! yosys flattens `top` under a checker from the design's tests, with every input pin left free, and its
//! ABC proves that the checker's `bad` is never high. Each RAM's output is left free too, and each DSP's, so a
//! proof holds for every pattern, picture and effect.

use crate::designs::Hardware;
use crate::sim::verilator::ANALOGUE;
use crate::toolchain::cache;
use crate::toolchain::memories::Lifted;
use crate::toolchain::tools::{ABC, YOSYS};
use std::cell::OnceCell;
use tempfile::TempDir;

// ABC's engines.
/// Finds a deep state soonest, but proves nothing.
const RANDOM_SIMULATION: &str = "sim -F 4000 -W 4";
/// Bounded model checking finds a state that is only a few cycles away, however unlikely it is.
const SHALLOW_SEARCH: &str = "bmc3 -F 12 -T 5";
/// Follows a long count far sooner than PDR does, but only in a small circuit.
const BDD_REACHABILITY: &str = "scorr; dc2; reach -T 60 -F 1000000 -B 200000";
/// Property-directed reachability (PDR), on only the flip-flops that turn out to matter.
const PDR_WITH_ABSTRACTION: &str = "pdr -t -T 5";
/// Interpolation, for a pipeline that compares wide numbers, on which PDR would learn each value by itself.
const INTERPOLATION: &str = "&get; &scorr -F 2; &put; int -T 60";
/// The last resort.
const PDR: &str = "&get; &scorr; &put; dc2; pdr -T 300";
const MAX_BDD_LATCHES: usize = 128;
/// With more than these, random simulation takes seconds, and most of them turn out not to matter.
const MAX_SIMULATED_LATCHES: usize = 512;

/// How the engines say that the output can be high, and that it never is.
const REACHED: [&str; 2] = ["asserted output", "was asserted in frame"];
const PROVED: [&str; 2] = ["Property proved", "proved unreachable"];

/// The engines for a circuit, in the order to try them.
fn engines(aiger: &[u8]) -> &'static [&'static str] {
    // Its header is `aig MAX_INDEX INPUTS LATCHES OUTPUTS GATES`.
    let latches: usize = String::from_utf8_lossy(aiger).split(' ').nth(3).unwrap().parse().unwrap();
    if latches <= MAX_BDD_LATCHES {
        &[RANDOM_SIMULATION, PDR_WITH_ABSTRACTION, BDD_REACHABILITY, PDR]
    } else if latches <= MAX_SIMULATED_LATCHES {
        &[RANDOM_SIMULATION, PDR]
    } else {
        &[PDR_WITH_ABSTRACTION, SHALLOW_SEARCH, INTERPOLATION, PDR]
    }
}

pub struct Proof<'a> {
    pub checker: &'a str,
    /// Signals inside `top` that the checker needs as ports.
    pub exposed: &'static [&'static str],
    /// Signals inside `top` that may do anything. Freeing the slow ticks spares the prover from counting.
    pub cutpoints: &'static [&'static str],
}

/// A design under its checker.
struct Circuit<'a> {
    design: String,
    checker: &'a str,
    /// What yosys runs to make `proof.aig`, an and-inverter graph, of those two.
    script: String,
    /// Where it has done so, once a verdict is needed that is not in the cache.
    folder: OnceCell<TempDir>,
}

impl Circuit<'_> {
    /// Whether the checker's `output` can ever be high.
    fn can_reach(&self, output: &str) -> bool {
        let tools = [YOSYS, ABC].map(|program| program.find().unwrap().cache_key().unwrap()).concat();
        // This file has the engines, and how their words are judged.
        let inputs = [&self.design, self.checker, &self.script, output, &tools, include_str!("proof.rs")];
        cache::memoize("proofs", &inputs, || Ok(vec![self.search(output).into()])).unwrap().bytes == [1]
    }

    fn synthesise(&self) -> TempDir {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("top.v"), &self.design).unwrap();
        std::fs::write(folder.path().join("checker.v"), self.checker).unwrap();
        YOSYS.find().unwrap().run_checked(folder.path(), ["-q", "-p", &self.script]).unwrap();
        folder
    }

    fn search(&self, output: &str) -> bool {
        let folder = self.folder.get_or_init(|| self.synthesise()).path();
        let read = |name: &str| std::fs::read(folder.join(name)).unwrap();
        // The map has a line `output INDEX BIT NAME` for each.
        let map = String::from_utf8(read("proof.map")).unwrap();
        let line = map.lines().find(|line| line.starts_with("output ") && line.ends_with(output)).expect(output);
        let index = line.split(' ').nth(1).unwrap();
        let mut log = String::new();
        for engine in engines(&read("proof.aig")) {
            let commands = format!("read proof.aig; strash; cone -s -O {index}; scleanup; {engine}");
            log += &ABC.find().unwrap().run(folder, ["-c", &commands]).unwrap().1;
            let says = |verdicts: [&str; 2]| verdicts.iter().any(|verdict| log.contains(verdict));
            if says(REACHED) || says(PROVED) {
                return says(REACHED);
            }
        }
        panic!("no answer: {log}");
    }
}

impl Proof<'_> {
    fn circuit(&self, verilog: &str) -> Circuit<'_> {
        // The PLL's lock is left undriven, and so may do anything.
        let clocks = ANALOGUE.replace("bench.clock", "1'b0").replace("bench.inputs[63]", "unlocked");
        // The RAMs are cut out, so their contents would only take time to parse.
        let logic = Lifted::new(verilog).filled(|_| String::new());
        let each = |command: &str, names: &[&str]| {
            // yosys would only warn of a name that it does not have.
            names
                .iter()
                .map(|name| format!("select -assert-any top/w:{name}; {command} top/w:{name}; "))
                .collect::<String>()
        };
        let script = format!(
            "read_verilog -lib +/ice40/cells_sim.v; read_verilog -overwrite top.v; hierarchy -top top; proc; memory_collect; cutpoint t:$mem_v2 t:SB_SPRAM256KA t:SB_MAC16; flatten; {}{}\
             read_verilog checker.v; hierarchy -top checker; proc; flatten; setundef -undriven -anyseq; \
             opt_expr -keepdc; opt_clean; techmap; setundef -zero -init; aigmap; write_aiger -zinit -map proof.map proof.aig",
            each("cutpoint", self.cutpoints),
            each("expose", self.exposed),
        );
        Circuit { design: logic + &clocks, checker: self.checker, script, folder: OnceCell::new() }
    }

    /// Proves it, shows that what it speaks of can happen, and shows that each break is caught.
    /// A break replaces some text in one module.
    pub fn holds(&self, hardware: &Hardware, breaks: &[(&str, &str, &str)]) {
        let verilog = hardware.verilog().unwrap();
        let circuit = self.circuit(&verilog);
        assert!(!circuit.can_reach("bad"), "the property does not hold");
        assert!(circuit.can_reach("reached"), "the property holds only because nothing happens");
        for (module, original, broken) in breaks {
            let (before, rest) = verilog.split_at(verilog.find(&format!("module top$core${module}(")).expect(module));
            assert!(rest.split("endmodule").next().unwrap().contains(original), "{module} has no `{original}`");
            assert!(
                self.circuit(&format!("{before}{}", rest.replacen(original, broken, 1))).can_reach("bad"),
                "`{broken}` goes unnoticed"
            );
        }
    }
}
