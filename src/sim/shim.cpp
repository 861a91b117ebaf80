// A C interface to the compiled bench, which verilator.rs loads.
#include "Vbench.h"
#include "verilated.h"

// Everything else in the library is hidden.
#define EXPORT extern "C" __attribute__((visibility("default")))

struct Bench {
    VerilatedContext context;
    std::unique_ptr<Vbench> top;
};

// `folder_argument` is "+folder=" and the place of the RAM contents.
EXPORT Bench* bench_open(const char* folder_argument) {
    Bench* bench = new Bench;
    const char* arguments[] = {"bench", folder_argument};
    bench->context.commandArgs(2, arguments);
    bench->context.threads(1);
    Verilated::threadContextp(&bench->context);
    bench->top.reset(new Vbench(&bench->context));
    return bench;
}

EXPORT uint64_t bench_run(Bench* bench, uint64_t inputs, uint64_t cycles, uint64_t* outputs) {
    Verilated::threadContextp(&bench->context);
    Vbench& top = *bench->top;
    const uint64_t before = *outputs;
    if (cycles == 0 || top.inputs != inputs) {
        top.inputs = inputs;
        top.eval();
    }
    uint64_t run = 0;
    for (; run < cycles && top.outputs == before; run++) {
        top.toggle = !top.toggle;
        top.eval();
    }
    *outputs = top.outputs;
    return run;
}

EXPORT void bench_close(Bench* bench) {
    Verilated::threadContextp(&bench->context);
    delete bench;
}
