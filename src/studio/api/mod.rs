//! The page's actions. Each is a POST of one line of JSON, which a dropped file may follow.

#[cfg(test)]
pub mod typescript;

use super::agenda::{self, Agenda, AgendaRequest};
use super::editing::{self, EditRequest, Edited};
use super::form::{self, Field, Form, WiringDiagram};
use super::gallery::{self, Film, Library};
use super::jobs::{Job, JobState, Jobs};
use super::problems::{self, Problem, locate};
use super::review::{self, Finding};
use super::scene::Scene;
use super::sound::Songs;
use super::stage::{FrameRequest, Opened, Opening, Readings, Stages};
use super::starting::{self, Answers, Choice};
use super::workspace::{ListedFile, Save, Saved, Workspace, name_of};
use crate::designs::{self, Family};
use crate::http::{Response, StatusCode};
use crate::preview::{Preview, View};
use crate::project::{Project, build};
use crate::support::diagnostic::Report;
use crate::support::overlay::Overlay;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const MAX_REQUEST_BYTES: usize = 8_000_000;
/// An `edit` or a `song` may bring a dropped file along.
const MAX_EDIT_BYTES: usize = 100_000_000;
const BINARY: &str = "application/octet-stream";

pub struct Api {
    workspace: Workspace,
    stages: Stages,
    songs: Songs,
    jobs: Jobs,
}

/// Declares each action, for the server and for the page's types: `name(Request) -> Reply as encoding`. The method of
/// that name answers it, and gets the dropped file too if `file` follows the request.
macro_rules! actions {
    ($($name:ident($request:ty $(, $file:ident)?) -> $reply:ty as $encode:ident;)*) => {
        fn dispatch(api: &Api, action: &str, line: &[u8], attached: &[u8]) -> Result<Response> {
            match action {
                $(stringify!($name) => {
                    let request: $request = serde_json::from_slice(line).context("this request cannot be read")?;
                    $(let $file = attached;)?
                    $encode::<$reply>(api.$name(request $(, $file)?)?)
                })*
                _ => Ok(Response::error(StatusCode::NOT_FOUND, "There is no such action.")),
            }
        }

        #[cfg(test)]
        fn declare(declarations: &mut typescript::Declarations) {
            $(declarations.add_action::<$request, $reply>(stringify!($name));)*
        }
    };
}

actions! {
    hello(Empty) -> Hello as json;
    sketch(Answers) -> Sketch as json;
    create(Answers) -> () as json;
    files(BTreeMap<String, String>) -> BTreeMap<String, ListedFile> as json;
    save(Save) -> Saved as json;
    edit(EditRequest, file) -> Edited as json;
    song(String, file) -> u32 as json;
    inapplicable(Overlay) -> Vec<&'static str> as json;
    preview(Scene) -> Previewed as json;
    check(Scene) -> Checked as json;
    review(Overlay) -> Vec<Finding> as json;
    wiring(Overlay) -> WiringDiagram as json;
    agenda(AgendaRequest) -> Agenda as json;
    step(FrameRequest) -> Readings as json_then_bytes;
    library(LibraryRequest) -> Library as json;
    film(FilmRequest) -> Film as json_then_bytes;
    has_tools(Empty) -> bool as json;
    run(Job) -> String as json;
    progress(Empty) -> JobState as json;
    stop(Empty) -> () as json;
    bitstream(Empty) -> Vec<u8> as bytes;
}

fn json<T: Serialize>(reply: T) -> Result<Response> {
    Ok(Response::of("application/json", serde_json::to_vec(&reply)?))
}

/// One line of JSON, and then the bytes.
pub fn json_then_bytes<T: Serialize>((reply, rest): (T, Vec<u8>)) -> Result<Response> {
    bytes([serde_json::to_vec(&reply)?, rest].join(&b'\n'))
}

fn bytes<T: Into<Vec<u8>>>(reply: T) -> Result<Response> {
    Ok(Response::of(BINARY, reply.into()))
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Empty {}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct LibraryRequest {
    design: String,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct FilmRequest {
    design: String,
    /// Of a built-in show.
    name: String,
    #[serde(default, alias = "drafts")]
    overlay: Overlay,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Hello {
    /// The project file's name.
    project: String,
    /// Its whole path, which tells it from any other project that has had the same port.
    project_path: String,
    choices: Vec<Choice>,
    /// The most bytes that a dropped file may have.
    largest_file: usize,
}

/// A preview of the project that some answers would create, and the questions that are left.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Sketch {
    stage: Option<Opened>,
    problems: Vec<Problem>,
    questions: Vec<Field>,
    /// The answers that no longer apply, and that have been left out.
    dropped: Vec<String>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Previewed {
    /// There is none if the show cannot be played.
    stage: Option<Opened>,
    problems: Vec<Problem>,
    /// There is none if the design cannot be told.
    form: Option<Form>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Checked {
    problems: Vec<Problem>,
    /// What `glowgate check` says.
    summary: String,
    /// Each layer's part of a frame's time.
    shares: Vec<f64>,
}

pub fn body_limit(action: &str) -> usize {
    if ["edit", "song"].contains(&action) { MAX_EDIT_BYTES } else { MAX_REQUEST_BYTES }
}

fn family_named(design: &str) -> Result<&'static dyn Family> {
    designs::named(design).context("there is no such design")
}

impl Api {
    pub fn new(workspace: Workspace) -> Api {
        Api { workspace, stages: Stages::default(), songs: Songs::default(), jobs: Jobs::default() }
    }

    /// A failure has status 422, and says why in words.
    pub fn act(&self, action: &str, body: &[u8]) -> Response {
        let mut parts = body.splitn(2, |&byte| byte == b'\n');
        let answer = dispatch(self, action, parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        answer.unwrap_or_else(|error| {
            Response::error(StatusCode::UNPROCESSABLE_ENTITY, &problems::in_words(&Report::of(&error), true))
        })
    }

    fn hello(&self, _: Empty) -> Result<Hello> {
        Ok(Hello {
            project: name_of(&self.workspace.project),
            project_path: self.workspace.project_path(),
            choices: starting::choices(),
            largest_file: MAX_EDIT_BYTES - MAX_REQUEST_BYTES,
        })
    }

    fn sketch(&self, mut answers: Answers) -> Result<Sketch> {
        let dropped = answers.drop_inapplicable()?;
        let (stage, problems) = self.staged(answers.project(), Opening::default());
        Ok(Sketch { stage, problems, questions: answers.questions()?, dropped })
    }

    fn create(&self, answers: Answers) -> Result<()> {
        answers.create(&self.workspace.project)
    }

    fn files(&self, known_versions: BTreeMap<String, String>) -> Result<BTreeMap<String, ListedFile>> {
        Ok(self.workspace.list(&known_versions))
    }

    fn save(&self, save: Save) -> Result<Saved> {
        self.workspace.save(save)
    }

    fn edit(&self, request: EditRequest, file: &[u8]) -> Result<Edited> {
        editing::apply(&self.workspace, request, file)
    }

    fn song(&self, name: String, file: &[u8]) -> Result<u32> {
        self.songs.add(&name, file)
    }

    fn inapplicable(&self, overlay: Overlay) -> Result<Vec<&'static str>> {
        let snapshot = self.workspace.snapshot(&overlay)?;
        Ok(snapshot.family().map_or(Vec::new(), |family| form::inapplicable(&snapshot, family)))
    }

    fn preview(&self, scene: Scene) -> Result<Previewed> {
        let failed = |error| Previewed { problems: problems::of_error(&error), ..Previewed::default() };
        Ok(self.try_preview(&scene).unwrap_or_else(failed))
    }

    fn try_preview(&self, scene: &Scene) -> Result<Previewed> {
        let snapshot = self.workspace.snapshot(&scene.overlay)?;
        let settings = snapshot.settings()?;
        let opening = || Opening {
            presses: scene.presses,
            date: scene.date,
            hearing: self.songs.hearing(scene.cue, &settings),
            previous: scene.stage,
            may_adjust: !scene.restarts,
        };
        let (mut stage, mut problems) = self.staged(scene.adjustable_project(&snapshot), opening());
        // A saved value for a control that has since been renamed is a mistake, but need not stop the lights.
        if stage.is_none() {
            stage = scene.without_controls(&snapshot).map(|project| self.stages.open(&project.hardware, opening()));
        }
        locate(&snapshot, &mut problems);
        Ok(Previewed { stage, problems, form: snapshot.family().map(|family| form::describe(settings, family)) })
    }

    /// A stage if the project loaded, and whatever is wrong with it.
    fn staged(&self, project: Result<Project>, opening: Opening) -> (Option<Opened>, Vec<Problem>) {
        let problems = problems::of_project(&project);
        (project.ok().map(|project| self.stages.open(&project.hardware, opening)), problems)
    }

    /// What is too slow to find at every keystroke: what playing a program brings out.
    fn check(&self, scene: Scene) -> Result<Checked> {
        let (snapshot, mut checked) = (self.workspace.snapshot(&scene.overlay)?, Checked::default());
        let Some(place) = &scene.solo else { return Ok(checked) };
        if snapshot.settings().is_ok_and(|settings| place.is_composed(&settings)) {
            let hardware = scene.project(&snapshot)?.hardware;
            for (warnings, summary) in hardware.language()?.check_layered() {
                checked.problems.extend(warnings.iter().flat_map(problems::of_report));
                checked.summary = summary;
            }
            if let Preview::Live(show) = hardware.design.preview(hardware.rate(), &View::default()) {
                checked.shares = show.layer_shares();
            }
        } else if let Some(program) = scene.program(&snapshot) {
            let project = Project::without_content(&mut snapshot.settings()?)?;
            let (warnings, summary) = project.hardware.language()?.check(&program)?;
            checked.problems.extend(problems::of_report(&warnings));
            checked.summary = summary;
        }
        locate(&snapshot, &mut checked.problems);
        Ok(checked)
    }

    fn review(&self, overlay: Overlay) -> Result<Vec<Finding>> {
        let others = overlay.texts().filter(|(path, _)| **path != self.workspace.project);
        let others = others.fold(Overlay::default(), |others, (path, text)| others.with(path, text));
        let is_project_edited = others.texts().count() < overlay.texts().count();
        let edited = self.workspace.snapshot(&overlay)?;
        let saved = is_project_edited.then(|| self.workspace.snapshot(&others)).transpose()?;
        review::review(&edited, saved.as_ref())
    }

    fn wiring(&self, overlay: Overlay) -> Result<WiringDiagram> {
        Ok(form::wiring(&Scene::default().project(&self.workspace.snapshot(&overlay)?)?))
    }

    fn agenda(&self, request: AgendaRequest) -> Result<Agenda> {
        let project = Scene::default().project(&self.workspace.snapshot(&request.overlay)?)?;
        agenda::of_day(&project.hardware, request.day)
    }

    fn step(&self, request: FrameRequest) -> Result<(Readings, Vec<u8>)> {
        self.stages.step(&request)
    }

    fn library(&self, request: LibraryRequest) -> Result<Library> {
        Ok(gallery::library(family_named(&request.design)?))
    }

    fn film(&self, FilmRequest { design, name, overlay }: FilmRequest) -> Result<(Film, Vec<u8>)> {
        gallery::film(&self.workspace.snapshot(&overlay)?, family_named(&design)?, &name)
    }

    /// Whether the saved project can be built with what this computer has.
    fn has_tools(&self, _: Empty) -> Result<bool> {
        let job = || Project::from_settings(self.workspace.saved().settings()?)?.hardware.job();
        Ok(build::has_tools() || job().is_ok_and(|job| job.is_ready()))
    }

    fn run(&self, job: Job) -> Result<String> {
        self.jobs.run(&self.workspace, job)
    }

    fn progress(&self, _: Empty) -> Result<JobState> {
        Ok(self.jobs.state())
    }

    fn stop(&self, _: Empty) -> Result<()> {
        self.jobs.stop();
        Ok(())
    }

    fn bitstream(&self, _: Empty) -> Result<Vec<u8>> {
        self.jobs.bitstream().context("nothing has been built")
    }
}
