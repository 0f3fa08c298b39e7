//! The trainer for nets of thousands of neurons, in memory linear in neurons and in samples. It
//! doubles a net in stages, trains each by stochastic gradient descent, and keeps the one that does
//! best on held-out samples.

mod descent;
mod group;
mod growth;
mod passes;
mod stage;
mod survey;
mod switch;
mod task;

use alloc::vec::Vec;

pub(crate) use survey::Survey;
pub(crate) use switch::hold_out;

use super::narrow;
use super::net::Net;
use super::plan::Plan;
use super::random::Random;
use super::rows::paced_residuals;
use super::sums::Sums;
use super::validation::{Trained, mean_squares};
use stage::Stage;
use task::Task;

/// A fit of a given size starts from a narrow net that is at least this many times smaller.
const START_DIVISOR: usize = 3;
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
    let (guide, mut narrow) = first_net(plan, sums).await;
    // The stages from here on run on the CPU, so a GPU may release the samples.
    sums.backend = None;
    let squares = narrow
        .as_ref()
        .map(|narrow| mean_squares(data, &narrow.residuals));
    let all = |test: fn(f64) -> bool| {
        squares
            .as_ref()
            .is_some_and(|all| all.iter().all(|&s| test(s)))
    };
    if let Some(precise) = narrow.take_if(|_| all(|square| square < PRECISE * PRECISE)) {
        return precise;
    }
    let known = narrow
        .as_ref()
        .map_or(usize::MAX, |narrow| narrow.residuals.len() / data.outputs);
    let held_out = data.held_out.min(known);
    let unseen = narrow
        .as_ref()
        .map(|narrow| &narrow.residuals[..held_out * data.outputs]);
    let (task, live) = if all(|square| square == 0.0 || square > COARSE * COARSE) {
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
    let warm_start = warm
        .map(|net| strongest(net, plan.neurons.unwrap_or(net.neurons)))
        .filter(|net| net.neurons > 0);
    if let Some(net) = warm_start
        .as_ref()
        .filter(|net| switch::is_wide(net.neurons, net.parameters.len()))
    {
        let mut net = net.clone();
        let residuals = paced_residuals(sums.data, &net, sums.data.held_out, sums.monitor).await;
        for (output, square) in mean_squares(sums.data, &residuals).iter().enumerate() {
            // An output that is worse than the values' mean starts from that mean.
            if !(0.0..1.0).contains(square) {
                net.output_mut(output).fill(0.0);
            }
        }
        return (net, None);
    }
    let plan = Plan {
        neurons: None,
        cap: plan
            .neurons
            .map_or(plan.cap, |asked| asked.div_ceil(START_DIVISOR)),
        warm_start,
        ..*plan
    };
    sums.monitor.span.set(NARROW_SHARE);
    let trained = narrow::train(&plan, sums).await;
    sums.monitor.span.set(1.0);
    (trained.net.clone(), Some(trained))
}

/// At most `count` neurons, those with the largest output weights. Idle ones are dropped.
fn strongest(net: &Net, count: usize) -> Net {
    let amplitudes = (0..net.neurons).map(|neuron| growth::amplitude(net, neuron));
    let mut sorted: Vec<f64> = amplitudes.clone().collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let least = sorted[net.neurons.saturating_sub(count)].max(f64::MIN_POSITIVE);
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
