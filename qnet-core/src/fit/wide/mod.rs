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
use super::validation::Trained;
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
    let (start, narrow) = start(plan, sums).await;
    // The stages from here on run on the CPU, so a GPU may release the samples.
    sums.backend = None;
    let unseen = narrow.as_ref().map(|trained| &trained.residuals[..]);
    let (task, live) = Task::new(&start, unseen, sums).await;
    let [fewest, most] = CHOSEN_NEURONS;
    let settled = data.len() * data.outputs / (2 * (data.dims + 1 + data.outputs));
    let most = plan
        .neurons
        .unwrap_or(settled.clamp(fewest, most).max(start.neurons))
        - task.frozen.neurons;
    let mut random = Random::new(plan.seed ^ 3);

    let first = Stage::run(&task, live, 0, 0.0..0.0, &mut random).await;
    let (mut latest, mut best, mut failures) = (first.clone(), first.clone(), 0);
    while latest.net.neurons < most && failures < 2 {
        // Sizes are halvings of the last one, so that no stage adds only a few neurons.
        let least = (latest.net.neurons * 3 / 2).max(fewest * 3 / 4);
        let neurons = most >> (most / least).max(1).ilog2();
        let parents = Net::sum(&[(1.0, &task.frozen), (1.0, &latest.net)]);
        let new = growth::offspring(
            &parents,
            neurons - latest.net.neurons,
            data,
            &latest.residuals,
            &mut random,
        );
        let net = Net::sum(&[(1.0, &latest.net), (1.0, &new)]);
        let share = GROWTH_SHARE * neurons as f64 / most as f64;
        let progress = NARROW_SHARE + share / 2.0..NARROW_SHARE + share;
        latest = Stage::run(&task, net, 1, progress, &mut random).await;
        if latest.beats(&best, plan.neurons.map_or(WORTHWHILE, |_| 0.0), &task) {
            (best, failures) = (latest.clone(), 0);
        } else if plan.neurons.is_none() {
            failures += 1;
        }
    }
    if best.net.neurons > first.net.neurons || narrow.is_none() || plan.neurons.is_some() {
        let net = plan
            .neurons
            .map_or_else(|| best.net.clone(), |_| latest.net);
        let progress = NARROW_SHARE + GROWTH_SHARE..1.0;
        let last = Stage::run(&task, net, LAST_EFFORT, progress, &mut random).await;
        if last.gain(&best, &task).0 > 0.0 {
            best = last;
        }
    }
    match narrow {
        Some(narrow) if !best.beats(&first, 0.0, &task) => narrow,
        _ => best.finish(&task, &mut random).await,
    }
}

/// The net to start from: a narrow fit, or a warm start that is too wide for one.
async fn start(plan: &Plan, sums: &mut Sums<'_>) -> (Net, Option<Trained>) {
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
