//! From `(a|b)*a(a|b){n}` to its minimal DFA, which has 2^(n+1) states: time and peak heap.
//!
//! Each build runs in a process of its own, so that its peak is its own and it can be stopped.

mod heap;

use std::error::Error;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use lexgen_core::{Alphabet, Limit, Pattern, Syntax, minimize, subset, thompson};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input, MatchKind};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const BUILDERS: [&str; 3] =
    ["lexgen", "regex-automata, not minimised", "regex-automata, minimised"];
const ROUNDS: usize = 7;
/// A build that takes longer is stopped, and one that takes a tenth of this is not repeated.
const PATIENCE: Duration = Duration::from_secs(20);

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    bytes: f64,
}

fn main() -> Result<()> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => compare(),
        [builder, n] => build(builder.parse()?, n.parse()?),
        _ => Err("this takes no arguments".into()),
    }
}

/// Builds one DFA, checks it, and prints what it cost.
fn build(builder: usize, n: usize) -> Result<()> {
    let regex = format!("(a|b)*a(a|b){{{n}}}");
    let (before, began) = (heap::restart(), Instant::now());
    let accepts: Box<dyn Fn(&str) -> bool> = if builder == 0 {
        let pattern = Pattern::regex(&regex, Syntax::default())?;
        let alphabet = Alphabet::of([&pattern], Limit::MAX)?;
        let dfa = subset(&thompson(&pattern, &alphabet, Limit::MAX)?, Limit::MAX)?.dfa;
        let dfa = minimize(&dfa).dfa;
        assert_eq!(dfa.len(), 2 << n);
        Box::new(move |word| {
            let step = |state, c: char| dfa.next(state, alphabet.symbol_of(c.into())?);
            word.chars().try_fold(dfa.start(), step).and_then(|end| dfa.accept(end)).is_some()
        })
    } else {
        // The same job as lexgen's: every match from one anchored start, and nothing for searching.
        let config = dense::Config::new()
            .start_kind(StartKind::Anchored)
            .match_kind(MatchKind::All)
            .accelerate(false)
            .minimize(builder == 2);
        let dfa = dense::Builder::new().configure(config).build(&regex)?;
        Box::new(move |word| {
            let found = dfa.try_search_fwd(&Input::new(word).anchored(Anchored::Yes));
            found.ok().flatten().is_some_and(|found| found.offset() == word.len())
        })
    };
    let (seconds, bytes) = (began.elapsed().as_secs_f64(), heap::peak() - before);
    assert!(accepts(&format!("ba{}", "b".repeat(n))) && !accepts(&format!("ab{}", "a".repeat(n))));
    println!("{seconds} {bytes}");
    Ok(())
}

/// The cost of one build, unless it had to be stopped.
fn measure(builder: usize, n: usize) -> Result<Option<Cost>> {
    let mut command = Command::new(std::env::current_exe()?);
    let mut child =
        command.args([builder, n].map(|arg| arg.to_string())).stdout(Stdio::piped()).spawn()?;
    let began = Instant::now();
    while child.try_wait()?.is_none() {
        if began.elapsed() > PATIENCE {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    let text = String::from_utf8(child.wait_with_output()?.stdout)?;
    let (seconds, bytes) = text.trim().split_once(' ').ok_or("a build failed")?;
    Ok(Some(Cost { seconds: seconds.parse()?, bytes: bytes.parse()? }))
}

fn compare() -> Result<()> {
    println!("### `(a|b)*a(a|b){{n}}` to a minimal DFA\n");
    println!("The peer's columns are its time and its peak heap, as multiples of lexgen's.\n");
    println!(
        "| n | states | ms | peak MB | ns a state | bytes a state | {} | {} |",
        BUILDERS[1], BUILDERS[2]
    );
    println!("|{}", " --: |".repeat(8));
    let mut stopped = [false; BUILDERS.len()];
    for n in [9, 11, 13, 15, 17] {
        let mut best: [Option<Cost>; BUILDERS.len()] = [None; _];
        let given_up = stopped;
        for _ in 0..ROUNDS {
            for (builder, best) in best.iter_mut().enumerate() {
                let slow = best.is_some_and(|cost| cost.seconds > PATIENCE.as_secs_f64() / 10.0);
                if !stopped[builder] && !slow {
                    let cost = measure(builder, n)?;
                    stopped[builder] = cost.is_none();
                    *best = best
                        .iter()
                        .copied()
                        .chain(cost)
                        .min_by(|a, b| a.seconds.total_cmp(&b.seconds));
                }
            }
        }
        let (ours, states) = (best[0].ok_or("lexgen was stopped")?, f64::from(2_u32 << n));
        let [unminimised, minimised] = [1, 2].map(|peer| match best[peer] {
            Some(cost) => {
                format!("{:.1}×, {:.1}×", cost.seconds / ours.seconds, cost.bytes / ours.bytes)
            }
            None if given_up[peer] => "not run".to_owned(),
            None => format!("stopped after {} s", PATIENCE.as_secs()),
        });
        println!(
            "| {n} | {states} | {:.1} | {:.1} | {:.0} | {:.0} | {unminimised} | {minimised} |",
            ours.seconds * 1e3,
            ours.bytes / 1e6,
            ours.seconds * 1e9 / states,
            ours.bytes / states,
        );
    }
    println!();
    Ok(())
}
