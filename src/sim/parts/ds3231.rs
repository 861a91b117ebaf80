//! A DS3231 real-time clock, on the open-drain ports `rtc_scl` and `rtc_sda`.

use crate::sim::bench::PinBench;
use anyhow::{Context, Result, bail, ensure};
use jiff::SignedDuration;
use jiff::civil::{DateTime, datetime};

/// The chip counts from here.
const EPOCH: DateTime = datetime(2000, 1, 1, 0, 0, 0, 0);
const ADDRESS: u8 = 0x68;
const REGISTERS: usize = 0x13;
const TIME_REGISTERS: usize = 7;
const HOURS: usize = 2;
const CONTROL: usize = 0x0E;
const STATUS: usize = 0x0F;
const IS_12_HOUR: u8 = 0x40;
const IS_PM: u8 = 0x20;
/// In the control register.
pub const STOPS_ON_BATTERY: u8 = 0x80;
/// In the status register.
const HAS_STOPPED: u8 = 0x80;
/// The least that SCL is low for, and high or steady around a start or a stop.
const LOW_NS: u64 = 1300;
const HIGH_NS: u64 = 600;

/// The seconds since 2000 began.
pub fn seconds_of(time: DateTime) -> i64 {
    time.duration_since(EPOCH).as_secs()
}

pub fn date_at(seconds: i64) -> DateTime {
    EPOCH + SignedDuration::from_secs(seconds)
}

fn bcd(number: i8) -> u8 {
    (number as u8 / 10) << 4 | (number as u8 % 10)
}

/// The chip's first registers, in 24-hour mode.
pub fn time_registers(time: DateTime) -> [u8; TIME_REGISTERS] {
    let (weekday, year) = (time.weekday().to_monday_one_offset(), (time.year() % 100) as i8);
    [time.second(), time.minute(), time.hour(), weekday, time.day(), time.month(), year].map(bcd)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// It waits for a start.
    Idle,
    Address,
    Pointer,
    Writing,
    Reading,
}

#[derive(Clone, Debug)]
pub struct Ds3231 {
    /// What its clock read at `set_ns`.
    seconds: i64,
    set_ns: u64,
    pub is_12_hour: bool,
    pub control: u8,
    /// The time's registers are a copy, which is taken at a start and as the pointer wraps round.
    registers: [u8; REGISTERS],
    pointer: usize,
    has_new_time: bool,
    phase: Phase,
    /// How many times SCL has risen in this byte, of nine.
    clocks: u32,
    incoming: u8,
    outgoing: u8,
    pulls_sda: bool,
    /// SCL and SDA, and when either last changed while SCL was high, or SCL did.
    lines: [bool; 2],
    changed_ns: u64,
}

impl Ds3231 {
    /// With no time, it is as it comes from the shop, and says that it has stopped.
    pub fn new(seconds: Option<i64>) -> Ds3231 {
        let mut registers = [0; REGISTERS];
        registers[STATUS] = if seconds.is_some() { 0 } else { HAS_STOPPED };
        Ds3231 {
            seconds: seconds.unwrap_or(0),
            set_ns: 0,
            is_12_hour: false,
            control: 0,
            registers,
            pointer: 0,
            has_new_time: false,
            phase: Phase::Idle,
            clocks: 0,
            incoming: 0,
            outgoing: 0,
            pulls_sda: false,
            lines: [true; 2],
            changed_ns: 0,
        }
    }

    /// One whose battery ran out for a while, so that its time is wrong.
    #[cfg(test)]
    pub fn stopped(mut self) -> Ds3231 {
        self.registers[STATUS] = HAS_STOPPED;
        self
    }

    /// One whose master was reset at the start of a byte of zeros, so that it holds SDA low.
    #[cfg(test)]
    pub fn cut_off_in_a_read(self) -> Ds3231 {
        Ds3231 { phase: Phase::Reading, clocks: 1, pulls_sda: true, lines: [true, false], ..self }
    }

    /// It goes on from its battery.
    pub fn cut_power(&mut self) {
        if self.control & STOPS_ON_BATTERY != 0 {
            self.registers[STATUS] |= HAS_STOPPED;
        }
        (self.phase, self.pulls_sda, self.lines, self.has_new_time) = (Phase::Idle, false, [true; 2], false);
    }

    pub fn pulls_sda(&self) -> bool {
        self.pulls_sda
    }

    /// To be called at every change of the bench's outputs.
    pub fn observe(&mut self, bench: &mut PinBench) -> Result<()> {
        let (before, [scl, sda]) =
            (self.pulls_sda, ["rtc_scl", "rtc_sda"].map(|port| bench.is_high(bench.pins.pin(port))));
        self.exchange(bench.now_ns(), scl, sda)?;
        if self.pulls_sda != before {
            bench.schedule(bench.now_ns(), bench.pins.release("rtc_sda"), !self.pulls_sda);
        }
        Ok(())
    }

    /// Takes the lines' levels from `now_ns` on.
    pub fn exchange(&mut self, now_ns: u64, scl: bool, sda: bool) -> Result<()> {
        self.change(now_ns, scl, sda && !self.pulls_sda)
            .with_context(|| format!("the DS3231 would not accept this, at {now_ns} ns"))
    }

    fn change(&mut self, now_ns: u64, scl: bool, sda: bool) -> Result<()> {
        let [was_scl, was_sda] = std::mem::replace(&mut self.lines, [scl, sda]);
        if scl == was_scl && (sda == was_sda || !scl) {
            return Ok(());
        }
        ensure!(scl == was_scl || sda == was_sda, "SDA changed with SCL");
        let least_ns = if was_scl { HIGH_NS } else { LOW_NS };
        ensure!(now_ns - std::mem::replace(&mut self.changed_ns, now_ns) >= least_ns, "the bus is too fast");
        match (was_scl, scl) {
            (true, true) => self.start_or_stop(now_ns, !sda),
            (false, _) => {
                self.clocks += 1;
                self.incoming = self.incoming << 1 | u8::from(sda);
                Ok(())
            }
            (true, false) => self.clock_falls(now_ns),
        }
    }

    fn start_or_stop(&mut self, now_ns: u64, is_start: bool) -> Result<()> {
        // Either is made with the first clock of what would be the next byte.
        ensure!(
            self.clocks <= 1 || matches!(self.phase, Phase::Idle | Phase::Reading),
            "a start or a stop came inside a byte"
        );
        if std::mem::take(&mut self.has_new_time) {
            (self.seconds, self.set_ns) =
                (self.written_time().context("the time that was written is not one")?, now_ns);
        }
        (self.phase, self.clocks) = (if is_start { Phase::Address } else { Phase::Idle }, 0);
        self.copy_time(now_ns);
        Ok(())
    }

    fn clock_falls(&mut self, now_ns: u64) -> Result<()> {
        self.pulls_sda = false;
        match (self.phase, self.clocks) {
            (Phase::Idle, _) | (Phase::Reading, 8) => return Ok(()),
            (_, 8) => return self.take_byte(),
            // The master has not acknowledged, and so wants no more.
            (Phase::Reading, 9) if self.incoming & 1 == 1 => self.phase = Phase::Idle,
            (Phase::Reading, 9) => {
                (self.outgoing, self.pointer) = (self.registers[self.pointer], (self.pointer + 1) % REGISTERS);
                if self.pointer == 0 {
                    self.copy_time(now_ns);
                }
            }
            _ => {}
        }
        self.clocks %= 9;
        self.pulls_sda = self.phase == Phase::Reading && self.outgoing << self.clocks & 0x80 == 0;
        Ok(())
    }

    fn take_byte(&mut self) -> Result<()> {
        let byte = self.incoming;
        match (self.phase, self.pointer) {
            (Phase::Address, _) if byte >> 1 != ADDRESS => bail!("no chip has the address {:02X}", byte >> 1),
            (Phase::Address, _) => self.phase = if byte & 1 == 1 { Phase::Reading } else { Phase::Pointer },
            (Phase::Pointer, _) if usize::from(byte) >= REGISTERS => bail!("there is no register {byte:02X}"),
            (Phase::Pointer, _) => (self.phase, self.pointer) = (Phase::Writing, byte.into()),
            (_, ..TIME_REGISTERS) => {
                (self.registers[self.pointer], self.has_new_time, self.pointer) = (byte, true, self.pointer + 1)
            }
            (_, CONTROL) => (self.control, self.pointer) = (byte, STATUS),
            // Its flag can only be cleared.
            (_, STATUS) => (self.registers[STATUS], self.pointer) = (self.registers[STATUS] & byte, STATUS + 1),
            (_, other) => bail!("register {other:02X}, which is not for the time, was written"),
        }
        self.pulls_sda = true;
        Ok(())
    }

    fn copy_time(&mut self, now_ns: u64) {
        let time = date_at(self.seconds + ((now_ns - self.set_ns) / 1_000_000_000) as i64);
        self.registers[..TIME_REGISTERS].copy_from_slice(&time_registers(time));
        self.registers[CONTROL] = self.control;
        if self.is_12_hour {
            self.registers[HOURS] =
                IS_12_HOUR | if time.hour() >= 12 { IS_PM } else { 0 } | bcd((time.hour() + 11) % 12 + 1);
        }
    }

    /// Only 24-hour mode is ever written.
    fn written_time(&mut self) -> Option<i64> {
        let number = |byte: u8| (byte & 15 < 10).then_some(((byte >> 4) * 10 + (byte & 15)) as i8);
        let [second, minute, hour, weekday, day, month, year] =
            std::array::from_fn(|place| number(self.registers[place]));
        self.is_12_hour = false;
        weekday.filter(|weekday| (1..=7).contains(weekday))?;
        DateTime::new(EPOCH.year() + i16::from(year?), month?, day?, hour?, minute?, second?, 0).ok().map(seconds_of)
    }
}
