//! 256² grids, beside the same points given to us one by one as a batch.

use qnet_core::Result;

use crate::timing::Bench;
use crate::{model, ordinary_model};

const SIDE: usize = 256;

type Grid<'a> = &'a dyn Fn(&[&[f64]], &mut [f64]) -> Result<()>;
type Scattered<'a> = &'a dyn Fn(&[f64], &mut [f64]) -> Result<()>;

pub fn run(bench: &mut Bench) {
    let steep = model(2, |random| random.uniform(10.0, 100.0));
    for (name, model) in [("eval_grid", ordinary_model(2)), ("eval_grid_steep", steep)] {
        compare(
            bench,
            name,
            &|axes, out| model.eval_grid(axes, out),
            &|points, out| model.eval(points, out),
        );
    }
    for dims in [3, 6] {
        let model = ordinary_model(dims);
        let marginal = model.marginal(&[2, 0]).expect("valid axes");
        let name = format!("marginal_grid_d{dims}");
        compare(
            bench,
            &name,
            &|axes, out| marginal.eval_grid(axes, out),
            &|points, out| marginal.eval(points, out),
        );
    }
}

fn compare(bench: &mut Bench, name: &str, grid: Grid, scattered: Scattered) {
    let side: Vec<f64> = (0..SIDE)
        .map(|i| 2.0 * i as f64 / (SIDE - 1) as f64 - 1.0)
        .collect();
    let points: Vec<f64> = side
        .iter()
        .flat_map(|&x| side.iter().flat_map(move |&y| [x, y]))
        .collect();
    let (mut ours, mut peer) = (vec![0.0; SIDE * SIDE], vec![0.0; SIDE * SIDE]);
    bench.compare(
        name,
        SIDE * SIDE,
        1e-10,
        || {
            grid(&[&side, &side], &mut ours)
                .map(|()| ours[1234])
                .expect("a valid grid")
        },
        || {
            scattered(&points, &mut peer)
                .map(|()| peer[1234])
                .expect("valid points")
        },
    );
}
