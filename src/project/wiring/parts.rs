//! What each port is wired to. Designs share their ports' names, so one table serves them all.

use crate::board::ports::Port;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    Shifter,
    Panel,
    Microphone,
    Sensor,
    Knob,
    Clock,
    Remote,
    PowerSwitch,
    Host,
    Switches,
    Serial,
    Flash,
    Other,
    Supply,
}

impl PartKind {
    /// The kinds that need nothing but their wires listed, in the order that they are listed.
    pub const PLAIN: [PartKind; 12] = [
        Self::Panel,
        Self::Microphone,
        Self::Sensor,
        Self::Knob,
        Self::Clock,
        Self::Remote,
        Self::PowerSwitch,
        Self::Host,
        Self::Switches,
        Self::Serial,
        Self::Flash,
        Self::Other,
    ];

    /// Its title, and its other connections.
    pub fn title_and_note(self) -> (&'static str, &'static str) {
        match self {
            Self::Shifter => ("74AHCT125 level shifter", "VCC to 5 V"),
            Self::Panel => ("HUB75 input", "GND to ground; if it flickers, go through 74AHCT245s"),
            Self::Microphone => ("I2S microphone", "VDD (3V) to 3.3 V; GND and L/R (SEL) to ground"),
            Self::Knob => ("Rotary encoder", "C (GND) to ground; a module's + to 3.3 V"),
            Self::Sensor => ("LIS3DH accelerometer", "VIN to 3.3 V, GND to ground"),
            Self::Clock => ("DS3231 clock", "VCC to 3.3 V, GND to ground"),
            Self::Remote => ("Infrared receiver", "VCC to 3.3 V, GND to ground"),
            Self::PowerSwitch => ("Relay or MOSFET module", "in the LEDs' + wire; it must switch on with 3.3 V"),
            Self::Host => ("Host, at 3.3 V", "its ground to ground"),
            Self::Switches => ("Buttons and switches", "each one's other side to ground"),
            Self::Serial => ("USB serial adapter, at 3.3 V", "GND to ground; leave its VCC open"),
            Self::Flash => ("SPI flash", "VCC to 3.3 V, GND to ground"),
            Self::Other => ("Other signals", "at 3.3 V"),
            Self::Supply => ("Supply", ""),
        }
    }
}

/// The part that one bit of a port goes to, and the terminal there. `None` for the board's own clock.
pub fn end_of(port: &Port, bit: usize) -> Option<(PartKind, String)> {
    use PartKind::*;
    let listed = |names: &'static str| names.split(' ').nth(bit).unwrap_or_default();
    let string = format!("DIN of string {bit}");
    let (kind, terminal) = match port.name {
        "clock" | "crystal" => return None,
        "led" if port.width > 1 => (Shifter, string.as_str()),
        "led" | "led_data" => (Shifter, "DIN of the first LED"),
        "led_clock" => (Shifter, "CIN of each first LED"),
        "buffer_off" => (Shifter, "every OE"),
        "rgb_top" => (Panel, listed("B1 G1 R1")),
        "rgb_bottom" => (Panel, listed("B2 G2 R2")),
        "row" => (Panel, listed("A B C D E")),
        "panel_clock" => (Panel, "CLK"),
        "latch" => (Panel, "LAT"),
        "blank" => (Panel, "OE"),
        "mic_sck" => (Microphone, "SCK (BCLK)"),
        "mic_ws" => (Microphone, "WS (LRCL)"),
        "mic_sd" => (Microphone, "SD (DOUT)"),
        "knob_a" => (Knob, "A (CLK)"),
        "knob_b" => (Knob, "B (DT)"),
        "sensor_sck" => (Sensor, "SCL"),
        "sensor_mosi" => (Sensor, "SDA"),
        "sensor_miso" => (Sensor, "SDO"),
        "sensor_cs_n" => (Sensor, "CS"),
        "rtc_scl" => (Clock, "SCL"),
        "rtc_sda" => (Clock, "SDA"),
        "ir_n" => (Remote, "OUT"),
        "led_power" => (PowerSwitch, "IN, with 10 kΩ to ground"),
        "spi_sck" => (Host, "SCK"),
        "spi_mosi" => (Host, "MOSI"),
        "spi_miso" => (Host, "MISO"),
        "spi_cs_n" => (Host, "CS"),
        "spi_dc" => (Host, "D/C"),
        "ready" | "write" => (Host, port.name),
        "button_pattern_n" => (Switches, "pattern button"),
        "button_brightness_n" => (Switches, "brightness button"),
        "gpio" => (Switches, "a switch, or a 3.3 V sensor's OUT"),
        "reset_n" => (Switches, "reset (may be left open)"),
        "trigger_n" => (Switches, "a switch that closes once a turn"),
        "power_off" => (Switches, "a plain wire (must not float)"),
        "uart_rx" => (Serial, "TX"),
        "uart_tx" => (Serial, "RX"),
        "flash_sck" => (Flash, "CLK"),
        "flash_mosi" => (Flash, "DI"),
        "flash_miso" => (Flash, "DO"),
        "flash_cs_n" => (Flash, "CS"),
        other => (Other, other),
    };
    Some((kind, terminal.to_owned()))
}
