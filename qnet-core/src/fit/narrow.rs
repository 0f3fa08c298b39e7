//! The trainer for nets of up to some hundreds of neurons. It grows a net in stages until the
//! leave-one-out error stops falling, and spends what work is left on more nets to average.

use alloc::vec;
use alloc::vec::Vec;

use super::ensemble::{self, Member};
use super::levenberg::{Learner, Linearisation};
use super::net::Net;
use super::plan::Plan;
use super::random::Random;
use super::sums::Sums;
use super::validation::Trained;
use super::{anchor, growth};

/// Memory grows with the square of the parameters, and time with their cube.
pub(crate) const MAX_PARAMETERS: usize = 4096;
/// A warm start is pruned to this many parameters, unless its size is asked for.
const MAX_WARM_PARAMETERS: usize = 1600;
/// Each stage has this many times the neurons of the last.
const GROWTH: f64 = 1.7;
/// Iterations of a stage that is judged, and of one that only leads to the next.
const ITERATIONS: usize = 30;
const PASSING_ITERATIONS: usize = 12;
/// Iterations on the CPU that take a back end's rounding out of the residuals.
const SETTLING_ITERATIONS: usize = 2;

/// Floating-point operations: of one iteration, which bounds the samples that a stage learns from;
/// of a stage, which bounds its iterations; and for each sample, which bounds the nets averaged.
const ITERATION_WORK: f64 = 1e10;
const STAGE_WORK: f64 = 6e10;
const SAMPLE_WORK: f64 = 2e7;

const MAX_MEMBERS: usize = 8;
pub(crate) const MAX_AVERAGED_NEURONS: usize = 320;
/// A net with a smaller relative error than this is left to stand alone.
const PRECISE: f64 = 3e-4;

pub(crate) async fn train(plan: &Plan, sums: &mut Sums<'_>) -> Trained {
    let resumed = plan
        .warm_start
        .clone()
        .and_then(|net| Learner::resume(net, sums.data));
    let start = resumed.unwrap_or_else(|| Learner::new(sums.data));
    let cold = start.net.neurons == 0;
    let mut search = Search::new(plan, start.net.neurons, sums);
    let mut members = vec![search.first_member(start).await];
    while cold && search.has_room(&members) {
        members.push(search.next_member(&members[0]).await);
        if plan.neurons.is_some() {
            members.sort_by(|a, b| a.score.total_cmp(&b.score));
            members.truncate(1);
        }
        let (net, error) = ensemble::preview(&members);
        search.sums.monitor.show(&net, error);
    }
    let Search { mut random, .. } = search;
    let mut trained = ensemble::average(&members, &mut random, sums).await;
    if members[0].learner.samples < sums.data.len() {
        let mut learner = members.swap_remove(0).learner;
        learner.samples = sums.data.len();
        learner.solve_output_layer(&mut trained.net, sums).await;
    }
    anchor::shift_biases(&mut trained, &mut random, sums).await;
    trained
}

struct Search<'a, 'b> {
    plan: &'a Plan,
    sums: &'a mut Sums<'b>,
    random: Random,
    /// The neurons of each stage.
    ladder: Vec<usize>,
    /// Samples that a stage learns from, for each parameter.
    samples_a_parameter: usize,
    nets_trained: usize,
    /// The work that the last net took.
    net_work: f64,
    budget: f64,
    expected_work: f64,
}

impl<'a, 'b> Search<'a, 'b> {
    fn new(plan: &'a Plan, warm_neurons: usize, sums: &'a mut Sums<'b>) -> Self {
        let data = sums.data;
        let (count, neuron_size) = (data.len() as f64, data.dims + 1 + data.outputs);
        let root = libm::sqrt(count);
        let parameters = (12.0 * root).min(68.0 * libm::sqrt(root)).min(800.0) as usize;
        let at_least = (1200 / neuron_size).clamp(1, 16);
        let fewest = warm_neurons.min(MAX_WARM_PARAMETERS / neuron_size).max(1);
        let most = (parameters / neuron_size)
            .max(at_least)
            .min(plan.cap)
            .max(fewest);
        let mut ladder = vec![plan.neurons.unwrap_or(most)];
        while ladder[0] > fewest.max(6) {
            ladder.insert(0, fewest.max((ladder[0] as f64 / GROWTH) as usize));
        }
        let budget = SAMPLE_WORK * count.min(4096.0);
        let mut search = Self {
            plan,
            sums,
            random: Random::stream(plan.seed, 1),
            ladder,
            samples_a_parameter: 24,
            nets_trained: 0,
            net_work: 0.0,
            budget,
            expected_work: 0.0,
        };
        let stage_work = |&neurons: &usize| {
            let work = search.iteration_work(neurons, search.samples(neurons));
            work * (iterations_within(work, ITERATIONS) + 3) as f64
        };
        search.expected_work = budget.max(search.ladder.iter().map(stage_work).sum());
        search
    }

    fn size(&self, neurons: usize) -> usize {
        Net::size(self.sums.data.dims, self.sums.data.outputs, neurons)
    }

    fn iteration_work(&self, neurons: usize, samples: usize) -> f64 {
        let size = self.size(neurons) as f64;
        size * ((size + 100.0) * samples as f64 + size * size)
    }

    /// The most samples that an iteration of so much work can learn from.
    fn affordable_samples(&self, neurons: usize, work: f64) -> usize {
        let size = self.size(neurons) as f64;
        let samples = (work / (size * (size + 100.0))).max(8.0 * size) as usize;
        samples.min(self.sums.data.len())
    }

    fn samples(&self, neurons: usize) -> usize {
        let wanted = self
            .size(neurons)
            .saturating_mul(self.samples_a_parameter)
            .max(1024);
        wanted.min(self.affordable_samples(neurons, ITERATION_WORK))
    }

    /// Climbs the ladder, to its top if the neurons are given and otherwise to its best stage.
    async fn first_member(&mut self, mut learner: Learner) -> Member {
        let (mut best, mut failures) = (None::<Member>, 0);
        let top = self.ladder[self.ladder.len() - 1];
        for neurons in self.ladder.clone() {
            let samples = self.samples(neurons);
            let iterations = match self.plan.neurons {
                Some(_) if neurons < top => {
                    self.descend(&mut learner, neurons, samples, ITERATIONS)
                        .await;
                    continue;
                }
                Some(_) => 3 * ITERATIONS,
                None => ITERATIONS,
            };
            let state = self
                .descend(&mut learner, neurons, samples, iterations)
                .await;
            let stage = self.judge(&mut learner, &state).await;
            if best.as_ref().is_none_or(|best| stage.beats(best)) {
                (best, failures, self.net_work) = (Some(stage), 0, self.sums.monitor.work());
            } else if samples < self.affordable_samples(neurons, ITERATION_WORK) {
                // Noise can hide from a few samples what more of them would show.
                self.samples_a_parameter *= 4;
            } else if failures == 1 {
                break;
            } else {
                failures += 1;
            }
        }
        let mut best = best.expect("the ladder's top is always judged");
        let neurons = best.learner.net.neurons;
        let samples = self.affordable_samples(neurons, STAGE_WORK / 2.0);
        if samples > best.learner.samples {
            let state = self
                .descend(&mut best.learner, neurons, samples, PASSING_ITERATIONS)
                .await;
            best = self.judge(&mut best.learner, &state).await;
        }
        self.nets_trained = 1;
        self.sums
            .monitor
            .show(&best.learner.net, best.training_error);
        best
    }

    fn has_room(&self, members: &[Member]) -> bool {
        let first = &members[0];
        let neurons = (members.len() + 1) * first.learner.net.neurons;
        (self.plan.neurons.is_some() || neurons <= MAX_AVERAGED_NEURONS.min(self.plan.cap))
            && self.nets_trained < MAX_MEMBERS
            && first.learner.samples == self.sums.data.len()
            && first.score > libm::log(PRECISE)
            && self.sums.monitor.work() + self.net_work / 2.0 < self.budget
    }

    /// Another net of the first one's size, from a new start.
    async fn next_member(&mut self, first: &Member) -> Member {
        let (start, size) = (self.sums.monitor.work(), first.learner.net.neurons);
        let mut learner = Learner::new(self.sums.data);
        for neurons in self
            .ladder
            .clone()
            .into_iter()
            .filter(|&neurons| neurons < size)
        {
            self.descend(
                &mut learner,
                neurons,
                self.samples(neurons),
                PASSING_ITERATIONS,
            )
            .await;
        }
        let state = self
            .descend(&mut learner, size, first.learner.samples, ITERATIONS)
            .await;
        let member = self.judge(&mut learner, &state).await;
        self.nets_trained += 1;
        self.net_work = self.sums.monitor.work() - start;
        member
    }

    /// A leverage near 1 magnifies a residual thousands of times, and with it the rounding that a
    /// back end left there. Such a net is settled on the CPU, and judged again.
    async fn judge(&mut self, learner: &mut Learner, state: &Linearisation) -> Member {
        let member = Member::new(learner, state, self.sums).await;
        if !member.delicate || self.sums.backend.is_none() {
            return member;
        }
        let backend = self.sums.backend.take();
        let (neurons, samples) = (learner.net.neurons, learner.samples);
        let state = self
            .descend(learner, neurons, samples, SETTLING_ITERATIONS)
            .await;
        self.sums.backend = backend;
        Member::new(learner, &state, self.sums).await
    }

    /// One stage: resizes the net, and iterates until it stalls.
    async fn descend(
        &mut self,
        learner: &mut Learner,
        neurons: usize,
        samples: usize,
        iterations: usize,
    ) -> Linearisation {
        learner.samples = samples;
        if neurons > learner.net.neurons {
            growth::grow(learner, neurons, self.sums, &mut self.random).await;
        } else if neurons < learner.net.neurons {
            growth::choose(learner, 0, neurons, self.sums).await;
        }
        let mut state = learner.start(self.sums).await;
        // In χ², where each parameter that is fitted to noise alone gains 1.
        let negligible = 0.5 + 0.02 * self.size(neurons) as f64;
        let mut stalls = 0;
        for _ in 0..iterations_within(self.iteration_work(neurons, samples), iterations) {
            let fall = learner.iterate(&mut state, self.sums).await;
            let monitor = self.sums.monitor;
            if self.nets_trained == 0 {
                monitor.show(&learner.net, state.relative_error());
            }
            monitor
                .end_iteration(monitor.work() / (1.1 * self.expected_work))
                .await;
            stalls = if fall < negligible { stalls + 1 } else { 0 };
            if stalls == 3 {
                break;
            }
        }
        state
    }
}

/// As many of the `wanted` iterations, of so much work each, as a stage can afford.
fn iterations_within(work: f64, wanted: usize) -> usize {
    (((STAGE_WORK / work) as usize).max(2) * wanted.div_ceil(ITERATIONS)).min(wanted)
}
