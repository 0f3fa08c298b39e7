//! The trainer for nets of thousands of neurons, in memory linear in neurons and in samples. It
//! doubles a net in stages, trains each by stochastic gradient descent, and keeps the one that does
//! best on held-out samples.

mod descent;
mod group;
mod growth;
mod passes;
mod stage;
mod start;
mod survey;
mod switch;
mod task;

use alloc::vec;

pub(crate) use survey::Survey;
pub(crate) use switch::hold_out;

use super::net::Net;
use super::plan::Plan;
use super::random::Random;
use super::sums::Sums;
use super::validation::{Trained, mean_squares};
use stage::Stage;
use task::Task;

/// The sizes that a fit tries when the choice is its own.
const CHOSEN_NEURONS: [usize; 2] = [256, 4096];
/// The fall in the held-out error that is worth twice the neurons.
const WORTHWHILE: f64 = 0.03;
/// A net whose mean squared error is above a rival's by twice this share will not catch up.
const HOPELESS: f64 = 0.5;
/// A narrow net whose relative error is above this is only a guide. Its large, cancelling weights
/// would hold a wide net back by more than they give.
const COARSE: f64 = 0.02;
/// One whose relative error is below this is left as it is.
const PRECISE: f64 = 1e-5;
/// How many times as long as the others the last stage trains.
const LAST_EFFORT: usize = 5;
/// The shares of the reported progress that go to the narrow net, and to the stages that grow it.
const NARROW_SHARE: f64 = 0.3;
const GROWTH_SHARE: f64 = 0.15;

pub(crate) async fn train(plan: &Plan, sums: &mut Sums<'_>) -> Trained {
    let data = sums.data;
    let (guide, mut narrow) = start::first_net(plan, sums).await;
    // The stages from here on run on the CPU, so a GPU may release the samples.
    sums.backend = None;
    let squares = narrow
        .as_ref()
        .map_or(vec![], |narrow| mean_squares(data, &narrow.residuals));
    let precise = squares.iter().all(|&square| square < PRECISE * PRECISE);
    let coarse = |&square: &f64| square == 0.0 || square > COARSE * COARSE;
    if let Some(narrow) = narrow.take_if(|_| precise) {
        return narrow;
    }
    let known = narrow
        .as_ref()
        .map_or(usize::MAX, |narrow| narrow.residuals.len() / data.outputs);
    let held_out = data.held_out.min(known);
    let unseen = narrow
        .as_ref()
        .map(|narrow| &narrow.residuals[..held_out * data.outputs]);
    let (task, live) = if narrow.is_some() && squares.iter().all(coarse) {
        let nothing = Net::zeros(data.dims, data.outputs, 0);
        Task::new(&nothing, held_out, None, sums).await
    } else {
        Task::new(&guide, held_out, unseen, sums).await
    };

    let mut random = Random::stream(plan.seed, 2);
    let best = grow(plan, &task, live, &guide, unseen, &mut random).await;
    let margin = plan.neurons.map_or(WORTHWHILE / 3.0, |_| 0.0);
    match narrow {
        Some(narrow) if !best.beats(&narrow.residuals, margin, &task) => narrow,
        _ => best.finish(&task, &mut random).await,
    }
}

/// Doubles `live` up to the size that is asked for, or else for as long as that pays, and then
/// trains it at length. The first new neurons take after those of `guide`, whose held-out residuals
/// are the `rival`.
async fn grow(
    plan: &Plan,
    task: &Task<'_>,
    live: Net,
    guide: &Net,
    rival: Option<&[f64]>,
    random: &mut Random,
) -> Stage {
    let data = task.data;
    let [fewest, most] = CHOSEN_NEURONS;
    let settled = data.len() * data.outputs / (2 * (data.dims + 1 + data.outputs));
    let chosen = settled.clamp(fewest, most).max(guide.neurons);
    let most = plan.neurons.unwrap_or(chosen) - task.frozen.neurons;

    // A warm start from elsewhere may have seen the held-out samples, so it is retrained first.
    let effort = if rival.is_some() { 0 } else { 2 };
    let mut latest = Stage::run(task, live, effort, 0.0..NARROW_SHARE, random).await;
    let (mut best, mut failures) = (latest.clone(), 0);
    let margin = plan.neurons.map_or(WORTHWHILE, |_| 0.0);
    while latest.net.neurons < most && failures < 2 {
        // Sizes are halvings of the last one, so that no stage adds only a few neurons.
        let least = (latest.net.neurons * 3 / 2).max(fewest * 3 / 4);
        let neurons = most >> (most / least).max(1).ilog2();
        let parents = if latest.net.neurons < guide.neurons {
            guide
        } else {
            &latest.net
        };
        let count = neurons - latest.net.neurons;
        let new = growth::offspring(parents, count, data, &latest.residuals, random);
        let net = Net::sum(&[(1.0, &latest.net), (1.0, &new)]);
        let share = GROWTH_SHARE * neurons as f64 / most as f64;
        let progress = NARROW_SHARE + share / 2.0..NARROW_SHARE + share;
        latest = Stage::run(task, net, 1, progress, random).await;
        if latest.beats(&best.residuals, margin, task) {
            (best, failures) = (latest.clone(), 0);
        } else if plan.neurons.is_none() {
            failures += 1;
        }
    }
    if rival.is_some_and(|rival| best.gain(rival, task).0 < -HOPELESS) {
        return best;
    }
    let largest = plan.neurons.is_some() && !best.beats(&latest.residuals, 0.0, task);
    let net = if largest {
        latest.net
    } else {
        best.net.clone()
    };
    let progress = NARROW_SHARE + GROWTH_SHARE..1.0;
    let last = Stage::run(task, net, LAST_EFFORT, progress, random).await;
    if last.gain(&best.residuals, task).0 > 0.0 {
        last
    } else {
        best
    }
}
