//! Hands whole frames from the writer to the reader.

use super::{BankPort, Config, Position};
use rust_hdl::prelude::*;

/// The links that a frame is shown with. Like its configuration, they are fixed as its last byte arrives.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct LinkChoice {
    pub link_bank: Bits<2>,
    /// The links are the host's, not simply in order.
    pub linked: Bits<1>,
}

/// Triple buffering: one bank is being written, one is being shown, and one holds the newest whole
/// frame. So a host never waits, and nothing that is on show is ever written to.
///
/// Link tables have three banks of their own. In the rare case that the frame on show, the waiting
/// frame and the current table each hold one, a new table replaces the current one as it arrives,
/// and the links are in order until it is complete.
#[derive(LogicBlock, Default)]
pub struct TripleBuffer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The configuration in force, which is captured with each frame as it ends.
    pub config_bytes: Signal<In, Config>,
    pub banks: BankPort,
    /// A whole frame waits.
    pub has_frame: Signal<Out, Bit>,
    /// Takes the waiting frame. The outputs below describe it from the next cycle.
    pub take: Signal<In, Bit>,
    pub color_bank: Signal<Out, Bits<2>>,
    pub links: Signal<Out, LinkChoice>,
    pub frame_config: Signal<Out, Config>,
    pub dark_from: Signal<Out, Position>,
    write_bank: DFF<Bits<2>>,
    read_bank: DFF<Bits<2>>,
    frame_waiting: DFF<Bit>,
    link_write_bank: DFF<Bits<2>>,
    current_links: DFF<LinkChoice>,
    waiting_links: DFF<LinkChoice>,
    shown_links: DFF<LinkChoice>,
    waiting_config: DFF<Config>,
    shown_config: DFF<Config>,
    waiting_dark_from: DFF<Position>,
    shown_dark_from: DFF<Position>,
    spare_bank: Signal<Local, Bits<2>>,
}

impl Logic for TripleBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            write_bank,
            read_bank,
            frame_waiting,
            link_write_bank,
            current_links,
            waiting_links,
            shown_links
        );
        dff_setup!(self, clock, waiting_config, shown_config, waiting_dark_from, shown_dark_from);
        self.dark_from.next = self.shown_dark_from.q.val();
        self.banks.color_bank.next = self.write_bank.q.val();
        self.banks.link_bank.next = self.link_write_bank.q.val();
        self.color_bank.next = self.read_bank.q.val();
        self.links.next = self.shown_links.q.val();
        self.frame_config.next = self.shown_config.q.val();
        self.has_frame.next = self.frame_waiting.q.val() & !self.banks.frame_ends.val();
        // The banks are 0, 1 and 2, whose XOR is 3, so any two give the third.
        self.spare_bank.next = self.write_bank.q.val() ^ self.read_bank.q.val() ^ 3;
        if self.banks.frame_ends.val() {
            self.write_bank.d.next = self.spare_bank.val();
            self.waiting_links.d.next = self.current_links.q.val();
            self.waiting_config.d.next = self.config_bytes.val();
            self.waiting_dark_from.d.next = self.banks.dark_from.val();
            self.frame_waiting.d.next = true;
        } else if self.has_frame.val() & self.take.val() {
            self.read_bank.d.next = self.spare_bank.val();
            self.shown_links.d.next = self.waiting_links.q.val();
            self.shown_dark_from.d.next = self.waiting_dark_from.q.val();
            self.shown_config.d.next = self.waiting_config.q.val();
            self.frame_waiting.d.next = false;
        }

        if self.banks.links_begin.val() {
            self.link_write_bank.d.next = self.current_links.q.val().link_bank;
            self.current_links.d.next.linked = 0.into();
            for i in 0..3 {
                if (self.current_links.q.val().link_bank.index() != i)
                    & (self.waiting_links.q.val().link_bank.index() != i)
                    & (self.shown_links.q.val().link_bank.index() != i)
                {
                    self.link_write_bank.d.next = i.to_bits();
                    self.current_links.d.next.linked = self.current_links.q.val().linked;
                }
            }
        }
        if self.banks.links_end.val() {
            self.current_links.d.next.link_bank = self.link_write_bank.q.val();
            self.current_links.d.next.linked = 1.into();
        }
        if self.banks.links_invalid.val() {
            self.current_links.d.next.linked = 0.into();
        }
        if self.reset.val() {
            self.write_bank.d.next = 1.into();
            self.read_bank.d.next = 0.into();
            self.frame_waiting.d.next = false;
        }
    }
}
