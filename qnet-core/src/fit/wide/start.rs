//! The net that a wide fit begins with.

use alloc::vec::Vec;

use super::NARROW_SHARE;
use super::growth::amplitude;
use super::switch::is_wide;
use crate::fit::narrow;
use crate::fit::net::Net;
use crate::fit::plan::Plan;
use crate::fit::rows::paced_residuals;
use crate::fit::sums::Sums;
use crate::fit::validation::{Trained, mean_squares};

/// A fit of a given size starts from a narrow net that is at least this many times smaller.
const START_DIVISOR: usize = 3;

/// A narrow fit, or a warm start that is too wide for one.
pub async fn first_net(plan: &Plan, sums: &mut Sums<'_>) -> (Net, Option<Trained>) {
    let cut = |net: &Net| strongest(net, plan.neurons.unwrap_or(net.neurons));
    let mut warm_start = plan.warm_start.as_ref().and_then(cut);
    if let Some(mut net) = warm_start.take_if(|net| is_wide(net.neurons, net.parameters.len())) {
        let residuals = paced_residuals(sums.data, &net, sums.data.held_out, sums.monitor).await;
        for (output, square) in mean_squares(sums.data, &residuals).iter().enumerate() {
            // An output that is worse than the values' mean starts from that mean.
            if !(0.0..1.0).contains(square) {
                net.output_mut(output).fill(0.0);
            }
        }
        return (net, None);
    }
    let cap = plan.neurons.map(|asked| asked.div_ceil(START_DIVISOR));
    let plan = Plan {
        neurons: None,
        cap: cap.unwrap_or(plan.cap),
        warm_start,
        ..*plan
    };
    sums.monitor.span.set(NARROW_SHARE);
    let trained = narrow::train(&plan, sums).await;
    sums.monitor.span.set(1.0);
    (trained.net.clone(), Some(trained))
}

/// At most `count` neurons, those with the largest output weights, if any has a weight at all.
fn strongest(net: &Net, count: usize) -> Option<Net> {
    let mut sorted: Vec<f64> = (0..net.neurons).map(|i| amplitude(net, i)).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let least = sorted
        .get(net.neurons.saturating_sub(count))?
        .max(f64::MIN_POSITIVE);
    let strong = (0..net.neurons).filter(|&i| amplitude(net, i) >= least);
    let kept: Vec<usize> = strong.take(count).collect();
    (!kept.is_empty()).then(|| net.select(&kept))
}
