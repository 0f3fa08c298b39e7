//! The trainer for nets of thousands of neurons, in memory linear in neurons and in samples. It
//! doubles a net in stages, trains each by stochastic gradient descent, and keeps the one that does
//! best on held-out samples.

mod descent;
mod group;
mod growth;
mod passes;
mod stage;
mod survey;
mod task;

use alloc::vec::Vec;

pub(crate) use survey::Survey;

use super::data::Data;
use super::narrow;
use super::net::Net;
use super::plan::Plan;
use super::random::Random;
use super::sums::Sums;
use super::validation::{Trained, mean_squares};
use stage::Stage;
use task::Task;

/// A number of neurons that needs more parameters than this is fitted here.
const NARROW_PARAMETERS: usize = 1024;
/// Such a fit starts from a narrow net that is at least this many times smaller.
const START_DIVISOR: usize = 8;
/// With this many values, a fit that chooses its own size goes on to try wide nets.
const MANY_VALUES: usize = 16_384;
/// The sizes that it tries.
const CHOSEN_NEURONS: [usize; 2] = [256, 4096];
/// The fall in the held-out error that is worth twice the neurons.
const WORTHWHILE: f64 = 0.03;
/// A net whose mean squared error is above a rival's by twice this share will not catch up.
const HOPELESS: f64 = 0.5;
/// A narrow net whose relative error is above this is only a guide. Its large, cancelling weights
/// would hold a wide net back by more than they give.
const COARSE: f64 = 0.02;
const MAX_HELD_OUT: usize = 8192;
/// How many times as long as the others the last stage trains.
const LAST_EFFORT: usize = 5;
/// The shares of the reported progress that go to the narrow net, and to the stages that grow it.
const NARROW_SHARE: f64 = 0.3;
const GROWTH_SHARE: f64 = 0.15;

/// Whether a job is for this trainer.
pub(crate) fn suits(plan: &Plan, data: &Data) -> bool {
    let many = data.len() >= MANY_VALUES.div_ceil(data.outputs).max(512);
    let warm = plan
        .warm_start
        .as_ref()
        .map_or(0, |net| net.parameters.len());
    match plan.neurons {
        _ if warm > narrow::MAX_PARAMETERS => true,
        Some(neurons) => {
            neurons > 8 && Net::size(data.dims, data.outputs, neurons) > NARROW_PARAMETERS
        }
        None => many,
    }
}

pub(crate) async fn train(plan: &Plan, sums: &mut Sums<'_>) -> Trained {
    let data = sums.data;
    let (guide, narrow) = first_net(plan, sums).await;
    sums.backend = None;
    let known = narrow
        .as_ref()
        .map_or(usize::MAX, |narrow| narrow.residuals.len() / data.outputs);
    let held_out = (data.len() / 12)
        .max((data.len() / 4).clamp(1, 128))
        .min(MAX_HELD_OUT)
        .min(known);
    let unseen = narrow
        .as_ref()
        .map(|narrow| &narrow.residuals[..held_out * data.outputs]);
    let coarse = |unseen| {
        mean_squares(data, unseen)
            .iter()
            .all(|&square| square == 0.0 || square > COARSE * COARSE)
    };
    let (task, live) = if unseen.is_some_and(coarse) {
        Task::new(
            &Net::zeros(data.dims, data.outputs, 0),
            held_out,
            None,
            sums,
        )
        .await
    } else {
        Task::new(&guide, held_out, unseen, sums).await
    };

    let mut random = Random::stream(plan.seed, 2);
    let best = grow(plan, &task, live, &guide, unseen, &mut random).await;
    let margin = plan.neurons.map_or(WORTHWHILE, |_| 0.0);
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

    let mut latest = Stage::run(task, live, 0, 0.0..0.0, random).await;
    let (mut best, mut failures) = (latest.clone(), 0);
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
        if latest.beats(
            &best.residuals,
            plan.neurons.map_or(WORTHWHILE, |_| 0.0),
            task,
        ) {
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
    let last = Stage::run(
        task,
        net,
        LAST_EFFORT,
        NARROW_SHARE + GROWTH_SHARE..1.0,
        random,
    )
    .await;
    if last.gain(&best.residuals, task).0 > 0.0 {
        last
    } else {
        best
    }
}

/// A narrow fit, or a warm start that is too wide for one.
async fn first_net(plan: &Plan, sums: &mut Sums<'_>) -> (Net, Option<Trained>) {
    let warm = plan.warm_start.as_ref();
    let warm_start = warm.map(|net| strongest(net, plan.neurons.unwrap_or(net.neurons)));
    if let Some(net) = warm_start
        .as_ref()
        .filter(|net| net.parameters.len() > narrow::MAX_PARAMETERS)
    {
        return (net.clone(), None);
    }
    let plan = Plan {
        neurons: None,
        cap: plan.neurons.map_or(plan.cap, |asked| asked / START_DIVISOR),
        warm_start,
        ..*plan
    };
    sums.monitor.span.set(NARROW_SHARE);
    let trained = narrow::train(&plan, sums).await;
    sums.monitor.span.set(1.0);
    (trained.net.clone(), Some(trained))
}

/// At most `count` neurons, those with the largest output weights.
fn strongest(net: &Net, count: usize) -> Net {
    let amplitudes = (0..net.neurons).map(|neuron| growth::amplitude(net, neuron));
    let mut sorted: Vec<f64> = amplitudes.clone().collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let least = sorted[net.neurons.saturating_sub(count)];
    let kept = amplitudes
        .enumerate()
        .filter(|&(_, amplitude)| amplitude >= least);
    net.select(
        &kept
            .map(|(neuron, _)| neuron)
            .take(count)
            .collect::<Vec<_>>(),
    )
}
