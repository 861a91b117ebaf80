//! The page's actions. Each is a POST of one line of JSON, which a dropped file follows. `web/types.d.ts` has the answers.

use super::http::{Response, status};
use super::jobs::Jobs;
use super::scene::Scene;
use super::stage::Stages;
use super::starting::{self, Answers};
use super::workspace::{Workspace, name_of};
use super::{editing, form, gallery, lock, problems};
use crate::designs::{self, Family};
use crate::project::{Overrides, Project, build};
use crate::support::diagnostic::Report;
use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

const MAX_REQUEST_BYTES: usize = 8_000_000;
/// An `edit` may bring a dropped file along.
const MAX_EDIT_BYTES: usize = 100_000_000;
const BINARY: &str = "application/octet-stream";

pub struct Api {
    workspace: Workspace,
    stages: Stages,
    jobs: Jobs,
}

#[derive(Deserialize)]
struct LibraryRequest {
    design: String,
    #[serde(default)]
    name: String,
}

impl LibraryRequest {
    fn family(&self) -> Result<&'static dyn Family> {
        designs::named(&self.design).context("there is no such design")
    }
}

pub fn body_limit(action: &str) -> usize {
    if action == "edit" { MAX_EDIT_BYTES } else { MAX_REQUEST_BYTES }
}

fn read<T: DeserializeOwned>(line: &[u8]) -> Result<T> {
    serde_json::from_slice(line).context("this request cannot be read")
}

fn reply(value: impl Serialize) -> Result<Response> {
    Ok(Response::of("application/json", serde_json::to_vec(&value)?))
}

impl Api {
    pub fn new(workspace: Workspace) -> Api {
        Api { workspace, stages: Stages::default(), jobs: Jobs::default() }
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
                "identity": workspace.identity(),
                "choices": starting::choices(),
                "largest_file": MAX_EDIT_BYTES - MAX_REQUEST_BYTES,
            })),
            "sketch" => reply(self.sketch(&read(line)?)?),
            "create" => read::<Answers>(line)?.create(&workspace.project).and_then(reply),
            "files" => reply(workspace.list(&read(line)?)),
            "save" => reply(workspace.save(read(line)?)?),
            "edit" => reply(editing::apply(workspace, read(line)?, file)?),
            "preview" => reply(self.preview(&read(line)?)),
            "check" => reply(self.check(&read(line)?)?),
            "wiring" => {
                reply(workspace.with_drafts(&read(line)?, || Ok(form::wiring(&Scene::default().project(workspace)?)))?)
            }
            "step" => Ok(Response::of(BINARY, self.stages.step(&read(line)?)?)),
            "library" => reply(gallery::library(read::<LibraryRequest>(line)?.family()?)),
            "film" => read(line)
                .and_then(|show: LibraryRequest| Ok(Response::of(BINARY, gallery::film(show.family()?, &show.name)?))),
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
    fn staged(&self, project: Result<Project>, presses: Option<u8>) -> Json {
        match project {
            Ok(project) => json!({
                "stage": self.stages.open(&project.hardware, presses),
                "problems": project.reports().flat_map(problems::of_report).collect::<Vec<problems::Problem>>(),
            }),
            Err(error) => json!({ "problems": problems::of_error(&error) }),
        }
    }

    /// A preview of the project that these answers would create, and the questions that are left.
    fn sketch(&self, answers: &Answers) -> Result<Json> {
        let mut sketch = self.staged(answers.project(), None);
        sketch["questions"] = answers.questions()?.into();
        Ok(sketch)
    }

    fn preview(&self, scene: &Scene) -> Json {
        let (target, overrides) = (self.workspace.target(), Overrides::default());
        let preview = self.workspace.with_drafts(&scene.drafts, || {
            let mut preview = self.staged(scene.project(&self.workspace), scene.presses);
            // A saved value for a control that has since been renamed is a mistake, but need not stop the lights.
            if preview["stage"].is_null()
                && let Some(project) = scene.without_controls(&self.workspace)
            {
                preview["stage"] = self.stages.open(&project.hardware, None);
            }
            if let Some(family) = target.family(&overrides) {
                preview["form"] = form::describe(target.settings(&overrides)?, family);
            }
            Ok(preview)
        });
        preview.unwrap_or_else(|error| self.staged(Err(error), None))
    }

    /// What is too slow to find at every keystroke: a mistake in another show, and what playing a program brings out.
    fn check(&self, scene: &Scene) -> Result<Json> {
        self.workspace.with_drafts(&scene.drafts, || {
            let whole = scene.solo.as_ref().and_then(|_| Scene::default().project(&self.workspace).err());
            let (mut problems, mut summary) = (whole.as_ref().map_or(Vec::new(), problems::of_error), String::new());
            let settings = || self.workspace.target().settings(&Overrides::default());
            if scene.solo.as_ref().zip(settings().ok()).is_some_and(|(place, settings)| place.is_composed(&settings)) {
                let project = scene.project(&self.workspace)?;
                for (warnings, said) in project.hardware.language()?.check_layered() {
                    problems.extend(warnings.iter().flat_map(problems::of_report));
                    summary = said;
                }
            } else if let Some(program) = scene.program(&self.workspace) {
                let project = Project::without_content(&mut settings()?)?;
                let warnings;
                (warnings, summary) = project.hardware.language()?.check(&program)?;
                problems.extend(problems::of_report(&warnings));
            }
            Ok(json!({ "problems": problems, "summary": summary }))
        })
    }
}
