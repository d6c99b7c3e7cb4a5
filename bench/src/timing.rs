//! Interleaved timing. Noise only ever adds time, so the best round counts.

use std::time::{Duration, Instant};

/// Runs `run(0)` to `run(count - 1)` in rounds until `budget` is spent, and returns the best time
/// of each in seconds. The slow sit some rounds out, so that they do not use up the budget.
pub fn best_times(
    count: usize,
    budget: Duration,
    cpu_time: bool,
    mut run: impl FnMut(usize),
) -> Vec<f64> {
    const FULL_ROUNDS: usize = 3;
    let mut best = vec![f64::INFINITY; count];
    let mut spent = vec![0.0; count];
    let start = Instant::now();
    let now = || if cpu_time { thread_time() } else { start.elapsed() };
    for round in (0..).take_while(|&round| round < FULL_ROUNDS || start.elapsed() < budget) {
        for index in 0..count {
            let fair_share = start.elapsed().as_secs_f64() / count as f64;
            if round >= FULL_ROUNDS && spent[index] > 1.5 * fair_share {
                continue;
            }
            let before = now();
            run(index);
            let time = (now() - before).as_secs_f64();
            best[index] = best[index].min(time);
            spent[index] += time;
        }
    }
    best
}

fn thread_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is valid for writing.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = values.map(f64::ln).collect();
    (!logarithms.is_empty())
        .then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}
