//! From a frame to the rows of a HUB75 panel.

use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::hub75::ScanPort;
use crate::blocks::ice40::dsp::Dsp;
use crate::blocks::ram::RamReader;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::MAX_LEDS;
use crate::designs::pixel::layout::panel::{BANK_COLUMNS, Panel};
use crate::designs::pixel::logic::{FrameAddress, ShowSettings};
use crate::designs::pixel::show::format::SIGNAL_LEVEL;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    /// The limiter is at work.
    Waiting,
    /// A row is being read.
    Reading,
    /// The row's last LEDs are on their way to the line buffer.
    Flushing,
    /// The first row is ready, and the driver is yet to begin.
    Starting,
    /// Waits for the driver to leave the row that the next one overwrites in the line buffer.
    Following,
}

/// The driver reads two LEDs in two cycles, ten times for each row, and a frame gives one channel in a cycle.
/// So each row is scaled into a line buffer while the row before is shown. The first is made during the last of
/// the refresh before, and the panel hardly rests.
///
/// ```text
/// refresh   _/\______________________ .. ______________/\____________
/// made      --< 0 >< 1 >-----< 2 >--- .. -< last >-------< 0 >< 1 >--
/// shown     ------<    0    ><    1   .. ----------<   last  ><   0
/// ```
#[derive(LogicBlock)]
pub struct Scanout {
    pub clock: Signal<In, Clock>,
    pub settings: Signal<In, ShowSettings>,
    /// With `refresh`: shows the signal that there is no show, in place of a frame.
    pub failed: Signal<In, Bit>,
    /// A pulse as a refresh begins.
    pub refresh: Signal<In, Bit>,
    /// A pulse once `scale` is settled.
    pub limited: Signal<In, Bit>,
    pub scale: Signal<In, Bits<16>>,
    /// The scan-out has finished reading the frame.
    pub idle: Signal<Out, Bit>,
    pub frame: RamReader<FrameAddress, Bits<16>>,
    /// Read request to the frame RAM; at most three cycles in a row.
    pub reads: Signal<Out, Bit>,
    /// The driver's `start`, `idle` and picture.
    pub start: Signal<Out, Bit>,
    pub driver_idle: Signal<In, Bit>,
    pub picture: ScanPort,
    /// The line buffers: for each 128 columns, the top half's and the bottom's. Each holds an even row and an odd one.
    lines: Vec<RAM<Bits<30>, 8>>,
    dsp: Dsp,
    phase: DFF<Phase>,
    is_signal: DFF<Bit>,
    // The read position, innermost counter first. An LED's parts are an idle cycle and its three channels. A run is the
    // columns of one row of one tile.
    part: Counter<2>,
    half: Counter<1>,
    column: Counter<8>,
    run: Counter<4>,
    row: Counter<5>,
    /// The first LED of `row` in the first tile.
    row_start: DFF<Bits<12>>,
    led: DFF<Bits<12>>,
    channel: DFF<Bits<2>>,
    has_address: DFF<Bit>,
    /// Bit n is high n + 1 cycles after an LED's last channel was asked for.
    in_flight: DFF<Bits<4>>,
    /// The two levels before the DSP's present one.
    earlier: DFF<Bits<20>>,
    /// The column that is written next, times two, plus its half.
    written: Counter<9>,
    /// `scale`, stretched so that full brightness lights every plane.
    stretched: DFF<Bits<16>>,
    read_bank: DFF<Bits<1>>,
    run_start: Signal<Local, Bits<12>>,
    /// From `run_start` to the LED.
    offset: Signal<Local, Bits<12>>,
    signed_offset: Signal<Local, Bits<12>>,
    order_bit: Signal<Local, Bits<3>>,
    pixel: Signal<Local, Bits<30>>,
    halves: [Signal<Local, Bits<30>>; 2],
    /// For each run, its first LED in the top half and in the bottom. One that is upside down is read backward, by
    /// inverting the offset; that takes one too many away, so it has the LED after its first.
    run_starts: Vec<Constant<Bits<12>>>,
    /// Bit n is high if run n is upside down.
    backward_runs: Constant<Bits<16>>,
    width: Constant<Bits<12>>,
    signal_pixel: Constant<Bits<30>>,
    has_one_bank: Constant<Bit>,
}

impl Scanout {
    pub fn new(panel: &Panel) -> Self {
        let (run_columns, banks) = (panel.tile_width(), panel.columns().div_ceil(BANK_COLUMNS));
        let runs = panel.columns() / run_columns;
        let is_backward = |run: usize| usize::from(panel.is_upside_down(run * run_columns));
        let run_start = |index: usize| {
            constant(
                (panel.led_at(index / 2 * run_columns, index % 2 * panel.scan) + is_backward(index / 2)) % MAX_LEDS,
            )
        };
        assemble! {
            lines: (0..2 * banks).map(|_| RAM::default()).collect(),
            part: Counter::new(4),
            half: Counter::new(2),
            column: Counter::new(run_columns as u64),
            run: Counter::new(runs as u64),
            row: Counter::new(panel.scan as u64),
            written: Counter::new(2 * panel.columns() as u64),
            run_starts: (0..2 * runs).map(run_start).collect(),
            backward_runs: constant((0..runs).map(|run| is_backward(run) << run).sum::<usize>()),
            width: constant(panel.width),
            signal_pixel: constant((0..3).fold(0_u32, |pixel, _| pixel << 10 | u32::from(SIGNAL_LEVEL) << 2)),
            has_one_bank: Constant::new(banks == 1),
            .. clock, settings, failed, refresh, limited, scale, idle, frame, reads, has_address, start, driver_idle, picture, dsp, phase,
            is_signal, row_start, led, channel, in_flight, earlier, stretched, read_bank, run_start, offset, signed_offset,
            order_bit, pixel,
            halves
        }
    }
}

impl Logic for Scanout {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, is_signal, row_start, led, channel, in_flight, earlier, stretched, read_bank);
        dff_setup!(self, clock, has_address);
        clock!(self, clock, dsp, part, half, column, run, row, written);
        self.idle.next = self.phase.q.val() == Phase::Idle;
        self.start.next = self.phase.q.val() == Phase::Starting;

        // ---- The counters.
        self.part.step.next = self.phase.q.val() == Phase::Reading;
        self.half.step.next = self.part.wraps.val();
        self.column.step.next = self.half.wraps.val();
        self.run.step.next = self.column.wraps.val();
        self.written.step.next = self.in_flight.q.val().get_bit(3);
        self.row.step.next = self.written.wraps.val();
        self.part.clear.next = false;
        self.half.clear.next = false;
        self.column.clear.next = false;
        self.run.clear.next = false;
        self.written.clear.next = false;
        self.row.clear.next = false;

        // ---- The frame RAM's address.
        self.run_start.next = 0.into();
        for i in 0..self.run_starts.len() {
            if ((self.run.value.val().index() << 1) | self.half.value.val().index()) == i {
                self.run_start.next = self.run_starts[i].val();
            }
        }
        self.offset.next = self.row_start.q.val() + bit_cast::<12, 8>(self.column.value.val());
        self.signed_offset.next = self.offset.val();
        if ((self.backward_runs.val().index() >> self.run.value.val().index()) & 1) == 1 {
            self.signed_offset.next = !self.offset.val();
        }
        self.led.d.next = self.run_start.val() + self.signed_offset.val();
        self.order_bit.next = bits_of::<3>(self.part.value.val().index() << 1);
        self.channel.d.next = bits_of::<2>((self.settings.val().order.index() << 2) >> self.order_bit.val().index());
        self.has_address.d.next = self.part.value.val().any();
        self.reads.next = self.has_address.q.val();
        self.in_flight.d.next = bits_of::<4>(self.in_flight.q.val().index() << 1).replace_bit(0, self.part.wraps.val());
        self.frame.address.next = bits_of::<14>((self.led.q.val().index() << 2) | self.channel.q.val().index());

        // ---- Scaling, and three channels packed into a pixel.
        self.stretched.d.next = self.scale.val() + bit_cast::<16, 8>(self.scale.val().get_bits::<8>(8));
        self.dsp.a.next = self.frame.data.val();
        self.dsp.b.next = self.stretched.q.val();
        self.pixel.next = bits_of::<30>((self.earlier.q.val().index() << 10) | (self.dsp.product.val().index() >> 22));
        self.earlier.d.next = self.pixel.val().get_bits::<20>(0);
        if self.is_signal.q.val() {
            self.pixel.next = 0.into();
            if !self.written.value.val().any() & !self.row.value.val().any() {
                self.pixel.next = self.signal_pixel.val();
            }
        }

        // ---- The line buffers, which the driver reads.
        self.read_bank.d.next = self.picture.x.val().get_bits::<1>(7);
        self.halves[0].next = 0.into();
        self.halves[1].next = 0.into();
        for i in 0..self.lines.len() {
            self.lines[i].read_clock.next = self.clock.val();
            self.lines[i].write_clock.next = self.clock.val();
            self.lines[i].write_data.next = self.pixel.val();
            self.lines[i].write_address.next =
                bits_of::<8>((self.row.value.val().index() << 7) | ((self.written.value.val().index() >> 1) & 127));
            self.lines[i].write_enable.next = self.written.step.val()
                & ((((self.written.value.val().index() >> 7) & 2) | (self.written.value.val().index() & 1)) == i);
            self.lines[i].read_address.next =
                bits_of::<8>((self.picture.y.val().index() << 7) | (self.picture.x.val().index() & 127));
            if self.has_one_bank.val() | (self.read_bank.q.val().index() == (i >> 1)) {
                if (i & 1) == 0 {
                    self.halves[0].next = self.lines[i].read_data.val();
                } else {
                    self.halves[1].next = self.lines[i].read_data.val();
                }
            }
        }
        self.picture.top.next.red = self.halves[0].val().get_bits::<10>(20);
        self.picture.top.next.green = self.halves[0].val().get_bits::<10>(10);
        self.picture.top.next.blue = self.halves[0].val().get_bits::<10>(0);
        self.picture.bottom.next.red = self.halves[1].val().get_bits::<10>(20);
        self.picture.bottom.next.green = self.halves[1].val().get_bits::<10>(10);
        self.picture.bottom.next.blue = self.halves[1].val().get_bits::<10>(0);

        // ---- The state machine.
        match self.phase.q.val() {
            Phase::Idle => {
                self.row_start.d.next = 0.into();
                self.is_signal.d.next = self.failed.val();
                if self.refresh.val() {
                    self.phase.d.next = Phase::Waiting;
                }
            }
            Phase::Waiting => {
                if self.limited.val() {
                    self.phase.d.next = Phase::Reading;
                }
            }
            Phase::Reading => {
                if self.run.wraps.val() {
                    self.row_start.d.next = self.row_start.q.val() + self.width.val();
                    self.phase.d.next = Phase::Flushing;
                }
            }
            Phase::Flushing => {
                if self.row.wraps.val() {
                    self.phase.d.next = Phase::Idle;
                } else if self.row.step.val() & self.row.value.val().any() {
                    self.phase.d.next = Phase::Following;
                } else if self.row.step.val() {
                    self.phase.d.next = Phase::Starting;
                }
            }
            Phase::Starting => {
                if self.driver_idle.val() {
                    self.phase.d.next = Phase::Reading;
                }
            }
            Phase::Following => {
                if self.picture.y.val().get_bit(0) != self.row.value.val().get_bit(0) {
                    self.phase.d.next = Phase::Reading;
                }
            }
        }
    }
}
