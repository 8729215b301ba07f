//! The chart data that are too slow for the page's thread: what a worker is asked, and what it gives.

use serde::{Deserialize, Serialize};

use super::chart::Chart;
use super::density::Densities;
use super::design::DesignRequest;
use super::diagram;
use super::plane::{Plane, View};
use crate::model::{ModeId, Model};
use crate::solve::Progress;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    Densities { mode: ModeId },
    Diagrams,
    Design(DesignRequest),
    Plane(View),
}

/// Each variant answers the [`Request`] of the same name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Data {
    Densities(Box<Densities>),
    Diagrams(Vec<Chart>),
    Design(Chart),
    Plane(Box<Plane>),
}

impl Request {
    /// None if the sheet lacks what was asked for.
    pub fn run(&self, model: &Model, progress: &mut dyn FnMut(Progress)) -> Option<Data> {
        let problem = &model.problem;
        Some(match self {
            Self::Densities { mode } => Data::Densities(Densities::of(problem, *mode)?.into()),
            Self::Diagrams => Data::Diagrams(diagram::charts(model)),
            Self::Design(request) => Data::Design(request.chart(model, progress)?),
            Self::Plane(view) => Data::Plane(Plane::of(problem, *view)?.into()),
        })
    }
}
