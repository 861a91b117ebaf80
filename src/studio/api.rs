//! The page's actions. Each is a POST of one line of JSON, which a dropped file follows. `web/types.d.ts` has the answers.

use super::http::{Response, status};
use super::jobs::Jobs;
use super::problems::Problem;
use super::scene::Scene;
use super::sound::Songs;
use super::stage::{Opening, Stages};
use super::starting::{self, Answers};
use super::workspace::{Workspace, name_of};
use super::{editing, form, gallery, lock, problems};
use crate::designs::{self, Family};
use crate::preview::{Preview, View};
use crate::project::{Overrides, Project, build};
use crate::support::diagnostic::Report;
use crate::support::drafts::Drafts;
use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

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

#[derive(Deserialize)]
struct LibraryRequest {
    design: String,
    #[serde(default)]
    name: String,
    #[serde(default)]
    drafts: Drafts,
}

impl LibraryRequest {
    fn family(&self) -> Result<&'static dyn Family> {
        designs::named(&self.design).context("there is no such design")
    }
}

pub fn body_limit(action: &str) -> usize {
    if ["edit", "song"].contains(&action) { MAX_EDIT_BYTES } else { MAX_REQUEST_BYTES }
}

fn read<T: DeserializeOwned>(line: &[u8]) -> Result<T> {
    serde_json::from_slice(line).context("this request cannot be read")
}

fn reply(value: impl Serialize) -> Result<Response> {
    Ok(Response::of("application/json", serde_json::to_vec(&value)?))
}

impl Api {
    pub fn new(workspace: Workspace) -> Api {
        Api { workspace, stages: Stages::default(), songs: Songs::default(), jobs: Jobs::default() }
    }

    /// A failure has status 422, and the text that the command line would print.
    pub fn answer(&self, action: &str, body: &[u8]) -> Response {
        let mut parts = body.splitn(2, |&byte| byte == b'\n');
        let answer = self.dispatch(action, parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        answer.unwrap_or_else(|error| Response::error(status::UNPROCESSABLE, &Report::of(&error).to_string()))
    }

    fn dispatch(&self, action: &str, line: &[u8], file: &[u8]) -> Result<Response> {
        let workspace = &self.workspace;
        match action {
            "hello" => reply(json!({
                "project": name_of(&workspace.project),
                "identity": workspace.project_path(),
                "choices": starting::choices(),
                "largest_file": MAX_EDIT_BYTES - MAX_REQUEST_BYTES,
            })),
            "sketch" => reply(self.sketch(&read(line)?)?),
            "create" => read::<Answers>(line)?.create(&workspace.project).and_then(reply),
            "files" => reply(workspace.list(&read(line)?)),
            "save" => reply(workspace.save(read(line)?)?),
            "edit" => reply(editing::apply(workspace, read(line)?, file)?),
            "song" => reply(self.songs.add(&read::<String>(line)?, file)?),
            "inapplicable" => reply(workspace.with_drafts(&read(line)?, || {
                let (target, overrides) = (workspace.target(), Overrides::default());
                Ok(target
                    .family(&overrides)
                    .map_or(Vec::new(), |family| form::inapplicable(&target, &overrides, family)))
            })?),
            "preview" => reply(self.preview(&read(line)?)),
            "check" => reply(self.check(&read(line)?)?),
            "wiring" => {
                reply(workspace.with_drafts(&read(line)?, || Ok(form::wiring(&Scene::default().project(workspace)?)))?)
            }
            "step" => Ok(Response::of(BINARY, self.stages.step(&read(line)?)?)),
            "library" => reply(gallery::library(read::<LibraryRequest>(line)?.family()?)),
            "film" => {
                let show: LibraryRequest = read(line)?;
                let film = || gallery::film(&workspace.target(), show.family()?, &show.name);
                Ok(Response::of(BINARY, workspace.with_drafts(&show.drafts, film)?))
            }
            "has_tools" => reply(build::has_tools()),
            "run" => reply(self.jobs.run(workspace, read(line)?)?),
            "progress" => reply(&*lock(&self.jobs.state)),
            "stop" => {
                self.jobs.stop();
                reply(())
            }
            "bitstream" => Ok(Response::of(BINARY, self.jobs.bitstream().context("nothing has been built")?)),
            _ => Ok(Response::error(status::NOT_FOUND, "There is no such action.")),
        }
    }

    /// A stage if the project loaded, and whatever is wrong with it.
    fn staged(&self, project: Result<Project>, opening: Opening) -> (Option<Json>, Vec<Problem>) {
        match project {
            Ok(project) => (
                Some(self.stages.open(&project.hardware, opening)),
                project.reports().flat_map(problems::of_report).collect(),
            ),
            Err(error) => (None, problems::of_error(&error)),
        }
    }

    /// A preview of the project that these answers would create, and the questions that are left.
    fn sketch(&self, answers: &Answers) -> Result<Json> {
        let (stage, problems) = self.staged(answers.project(), Opening::default());
        Ok(json!({ "stage": stage, "problems": problems, "questions": answers.questions()? }))
    }

    fn preview(&self, scene: &Scene) -> Json {
        let (target, overrides) = (self.workspace.target(), Overrides::default());
        let preview = self.workspace.with_drafts(&scene.drafts, || {
            let settings = target.settings(&overrides)?;
            let opening = || Opening {
                presses: scene.presses,
                hearing: self.songs.hearing(scene.cue, &settings),
                previous: scene.stage,
                may_adjust: !scene.restarts,
            };
            let (mut stage, mut problems) = self.staged(scene.adjustable_project(&self.workspace), opening());
            // A saved value for a control that has since been renamed is a mistake, but need not stop the lights.
            if stage.is_none() {
                stage = scene
                    .without_controls(&self.workspace)
                    .map(|project| self.stages.open(&project.hardware, opening()));
            }
            self.locate(&mut problems);
            let form = target.family(&overrides).map(|family| form::describe(settings, family));
            Ok(json!({ "stage": stage, "problems": problems, "form": form }))
        });
        preview.unwrap_or_else(|error| json!({ "problems": problems::of_error(&error) }))
    }

    fn locate(&self, problems: &mut [Problem]) {
        let (target, overrides) = (self.workspace.target(), Overrides::default());
        if !problems.is_empty()
            && let (Ok(settings), Some(family)) = (target.settings(&overrides), target.family(&overrides))
        {
            problems.iter_mut().for_each(|problem| problem.locate(&settings, family));
        }
    }

    /// What is too slow to find at every keystroke: a mistake in another show, and what playing a program brings out.
    fn check(&self, scene: &Scene) -> Result<Json> {
        self.workspace.with_drafts(&scene.drafts, || {
            let whole = scene.solo.as_ref().and_then(|_| Scene::default().project(&self.workspace).err());
            let (mut problems, mut summary) = (whole.as_ref().map_or(Vec::new(), problems::of_error), String::new());
            let (settings, mut shares) = (|| self.workspace.target().settings(&Overrides::default()), Vec::new());
            if scene.solo.as_ref().zip(settings().ok()).is_some_and(|(place, settings)| place.is_composed(&settings)) {
                let hardware = scene.project(&self.workspace)?.hardware;
                for (warnings, said) in hardware.language()?.check_layered() {
                    problems.extend(warnings.iter().flat_map(problems::of_report));
                    summary = said;
                }
                if let Preview::Live(show) = hardware.design.preview(hardware.rate(), &View::default()) {
                    shares = show.layer_shares();
                }
            } else if let Some(program) = scene.program(&self.workspace) {
                let project = Project::without_content(&mut settings()?)?;
                let warnings;
                (warnings, summary) = project.hardware.language()?.check(&program)?;
                problems.extend(problems::of_report(&warnings));
            }
            self.locate(&mut problems);
            Ok(json!({ "problems": problems, "summary": summary, "shares": shares }))
        })
    }
}
