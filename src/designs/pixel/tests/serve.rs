//! `serve`, through a pseudo-terminal into the simulated logic. tests/cli/serve.rs has it on the model.

use super::script::{colored, script};
use super::support::*;
use super::terminal::over_a_terminal;
use crate::device::port;
use crate::led::color::Rgb;
use crate::serve::{Bridge, Connector, Lights, Refusal, State};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const SETTINGS: &str = "fps = 500; idle_seconds = 0";

/// A bridge, and the name of the port that it looks for.
fn bridge() -> (Bridge, Arc<Mutex<String>>) {
    let name = Arc::<Mutex<String>>::default();
    let wanted = Arc::clone(&name);
    let open = move || Ok(Box::new(port::open(&wanted.lock().unwrap(), 2_000_000)?) as _);
    let lights = Lights::new("test".into(), colored(SETTINGS, "")).unwrap();
    (Bridge::start(lights, Connector { open: Box::new(open), baud: 2_000_000 }, |_| {}).unwrap(), name)
}

#[track_caller]
fn until(holds: impl Fn() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < Duration::from_secs(120), "it never came to be");
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn obey(bridge: &Bridge, commands: &[&str]) -> Result<State, Refusal> {
    bridge.obey(&serde_json::to_vec(commands).unwrap())
}

#[test]
#[ignore = "needs Verilator"]
fn it_waits_for_a_board_that_is_unplugged_reflashed_or_silent_and_reports_only_what_that_confirms() {
    let ((bridge, port_name), own) = (bridge(), colored(SETTINGS, ""));
    let plug = |name: String| *port_name.lock().unwrap() = name;
    let is_away = |why: &str| {
        until(|| bridge.state().problem.is_some_and(|problem| problem.contains(why)));
        let State { connected, on, level, show, .. } = bridge.state();
        assert!(!connected && (on, level, show) == (None, None, None));
        assert!(matches!(obey(&bridge, &["off"]), Err(Refusal::NoBoard(_))));
    };
    is_away("cannot open");
    let ((), shown) = over_a_terminal(&own, &lasting(0), |name, _| {
        plug(name);
        until(|| bridge.state().connected);
        // Two clients at once.
        std::thread::scope(|scope| {
            let clients = ["show blue", "level 99"].map(|command| scope.spawn(|| obey(&bridge, &[command]).unwrap()));
            let [first, second] = clients.map(|client| client.join().unwrap());
            assert_eq!((first.show.as_deref(), second.level), (Some("blue"), Some(99.0)));
        });
        assert_eq!(obey(&bridge, &["control color=#00ff00"]).unwrap().controls[0].value, "#00ff00");
    });
    assert!(matches!(shown.last().unwrap()[0].0, [0, (245..), 0]), "{shown:?}");
    plug(String::new());
    is_away("cannot open");

    let ((), shown) = over_a_terminal(&colored(SETTINGS, "[[show]]; effect = 'fire'"), &lasting(0), |name, _| {
        plug(name);
        is_away("other shows");
    });
    assert_eq!(shown, [[Rgb([255, 0, 0])]], "another project is left alone");

    let (board, terminal) = serialport::TTYPort::pair().unwrap();
    plug(serialport::SerialPort::name(&terminal).unwrap());
    is_away("did not answer");
    drop((board, terminal));

    // It has been switched off and on, and someone presses its button.
    over_a_terminal(&own, &script(&own, "", "0.06 press pattern"), |name, _| {
        plug(name);
        until(|| bridge.state().show.as_deref() == Some("green"));
        assert_eq!((bridge.state().level, &bridge.state().controls[0].value), (Some(100.0), &"#00ff00".into()));
    });
}

#[test]
#[ignore = "needs Verilator"]
fn streamed_frames_are_dimmed_by_the_level_and_dropped_while_off_and_no_show_comes_between_them() {
    let (bridge, port_name) = bridge();
    let ((), shown) = over_a_terminal(&colored(SETTINGS, ""), &lasting(0), |name, count: &AtomicUsize| {
        *port_name.lock().unwrap() = name;
        until(|| bridge.state().connected);
        let shows_more = |step: &dyn Fn()| {
            let before = count.load(Ordering::Relaxed);
            step();
            until(|| count.load(Ordering::Relaxed) > before);
        };
        let stream = |blue: u8| bridge.stream(vec![Rgb([0, 0, blue])]);
        shows_more(&|| stream(200));
        let state = obey(&bridge, &["level 50"]).unwrap();
        assert!(state.streaming && state.level == Some(50.0) && state.show.is_none(), "{state:?}");
        shows_more(&|| stream(200));
        assert!(matches!(obey(&bridge, &["next"]), Err(Refusal::Untimely(_))));
        shows_more(&|| assert_eq!(obey(&bridge, &["off"]).unwrap().on, Some(false)));
        stream(100);
        assert_eq!(obey(&bridge, &["on"]).unwrap().on, Some(true));
        shows_more(&|| stream(40));
    });
    assert_eq!(shown.concat(), [[255, 0, 0], [0, 0, 200], [0, 0, 50], [0; 3], [0, 0, 10]].map(Rgb));
}
