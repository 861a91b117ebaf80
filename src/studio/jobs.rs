//! Building, flashing and sending, one at a time.

use super::lock;
use super::problems::{for_page, in_words};
use super::scene::Scene;
use super::workspace::{Snapshot, Workspace};
use crate::designs::Streaming;
use crate::device::line::Line;
use crate::device::port;
use crate::device::port::PortChoice;
use crate::preview::Adjustments;
use crate::project::Project;
use crate::project::build::{Bitstream, default_folder, programmer};
use crate::support::diagnostic::failure;
use crate::toolchain::Progress;
use crate::toolchain::folder::remove_results;
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Job {
    /// Builds from the saved files, without the unsaved text.
    Build {
        flashes: bool,
        fetches_tools: bool,
    },
    Send(Box<Scene>),
}

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct JobState {
    steps: Vec<String>,
    is_running: bool,
}

#[derive(Default)]
pub struct Jobs {
    state: Mutex<JobState>,
    bitstream: Mutex<Option<Vec<u8>>>,
    should_stop: AtomicBool,
    /// The controls' values in the show that the board was last sent.
    sent: Mutex<Option<Adjustments>>,
}

/// Marks the job as ended when it is dropped, even by an error or a panic.
struct RunningGuard<'a>(&'a Jobs);

impl Drop for RunningGuard<'_> {
    fn drop(&mut self) {
        lock(&self.0.state).is_running = false;
    }
}

impl Jobs {
    /// Gives its result in words. Other requests meanwhile read the steps.
    pub fn run(&self, workspace: &Workspace, job: Job) -> Result<String> {
        let _running = {
            let mut state = lock(&self.state);
            ensure!(
                !state.is_running,
                failure("the studio is still building or sending", "try again when that is done")
            );
            (state.is_running, state.steps) = (true, Vec::new());
            self.should_stop.store(false, Ordering::SeqCst);
            RunningGuard(self)
        };
        let progress = |step: &str| lock(&self.state).steps.push(step.to_owned());
        match job {
            Job::Build { flashes, fetches_tools } => self.build(&workspace.saved(), flashes, fetches_tools, &progress),
            Job::Send(scene) => self.send(&workspace.snapshot(&scene.overlay)?, &scene, &progress),
        }
    }

    pub fn state(&self) -> JobState {
        lock(&self.state).clone()
    }

    /// Ends a stream.
    pub fn stop(&self) {
        self.should_stop.store(true, Ordering::SeqCst);
    }

    /// What the last build made, unless it failed.
    pub fn bitstream(&self) -> Option<Vec<u8>> {
        lock(&self.bitstream).clone()
    }

    fn build(&self, saved: &Snapshot, flashes: bool, fetches_tools: bool, progress: Progress) -> Result<String> {
        let project = saved.settings().and_then(Project::from_settings);
        // The last build is still good if only the programmer is missing.
        let programmer =
            project.as_ref().ok().filter(|_| flashes).map(|project| programmer(&project.hardware)).transpose()?;
        *lock(&self.bitstream) = None;
        if let Some(family) = saved.family() {
            remove_results(&default_folder(family.name()))?;
        }
        let project = project?;
        let hardware = &project.hardware;
        let bitstream =
            Bitstream::build(hardware, &default_folder(hardware.name()), fetches_tools, progress, progress)?;
        *lock(&self.bitstream) = Some(bitstream.built.image.clone());
        let warnings =
            project.reports().filter(|report| !report.diagnostics.is_empty()).map(|report| in_words(report, true));
        let mut messages: Vec<String> = warnings.chain([bitstream.summary.clone()]).collect();
        if let Some(programmer) = programmer {
            messages.push(bitstream.flash(hardware, &programmer, progress)?);
        } else {
            messages.extend(bitstream.notes_on_flashing(hardware));
        }
        Ok(for_page(&messages.join("\n")))
    }

    /// Uploads a program, or streams pictures until it is stopped.
    fn send(&self, snapshot: &Snapshot, scene: &Scene, progress: Progress) -> Result<String> {
        let whole = snapshot.settings()?;
        let is_composed = scene.solo.as_ref().is_some_and(|place| place.is_composed(&whole));
        let mut settings = scene.settings(snapshot)?;
        let Project { hardware, port: named, .. } = Project::without_content(&mut settings)?;
        let (choice, earlier) = (PortChoice::new(named, &hardware), lock(&self.sent).take());
        let is_one_show = hardware.family.has_playlist() && (scene.solo.is_some() || scene.built_in.is_some());
        let upload = match scene.program(snapshot) {
            _ if is_one_show && (is_composed || !scene.has_clip(&settings)) => {
                Some(hardware.uploader()?.upload_show(&mut settings, 0)?.1)
            }
            Some(program) => Some(hardware.uploader()?.upload(&program, &Vec::new())?.1),
            None => None,
        };
        if let Some(upload) = upload {
            let uploader = hardware.uploader()?;
            let (baud, name) = (uploader.baud(None)?, choice.resolve()?);
            let mut port = port::open(&name, baud)?;
            let answer = match upload.adjustments.as_ref().zip(earlier).and_then(|(now, earlier)| now.since(&earlier)) {
                Some(messages) if uploader.adjust(&mut port, &messages)? => {
                    "the device has taken the controls, and plays on".to_owned()
                }
                _ => {
                    progress(&format!("sending {} to {name} at {baud} baud", upload.size));
                    uploader.send(&mut port, &upload, &mut drop)?
                }
            };
            *lock(&self.sent) = upload.adjustments;
            return Ok(answer);
        }
        let streaming = hardware.design.abilities().streaming;
        let frames = streaming.map(|design| design.read_animation(&mut settings)).transpose()?.unwrap_or_default();
        settings.finish()?;
        let feed = streaming.map(Streaming::feed).filter(|_| !frames.is_empty()).ok_or_else(|| {
            failure(
                "this cannot be sent live",
                "choose an effect, a pattern or a picture from the list, or flash the board",
            )
        })?;
        let mut line = Line::open(choice, feed.baud)?;
        progress(&format!("streaming to {} at {} baud", line.name, line.baud));
        let sent = line.play(&frames, None, &|| self.should_stop.load(Ordering::SeqCst))?;
        Ok(format!("frames sent: {sent}"))
    }
}
