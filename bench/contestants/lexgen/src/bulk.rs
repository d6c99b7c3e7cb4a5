//! The consumers of `fill` and `par_fill`, and the choice of their kernel.

/// Returns the kernel's name, padded to eight bytes.
fn choose_kernel(allows_avx512: bool) -> u64 {
    let name = format!("{:8}", lexgen::support::allow_avx512(allows_avx512));
    u64::from_le_bytes(*name.as_bytes().first_chunk().expect("the name is padded"))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_kernel_best(_: &mut consumers::Job) -> u64 {
    choose_kernel(true)
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_kernel_common(_: &mut consumers::Job) -> u64 {
    choose_kernel(false)
}

/// For each way of filling, exports a consumer that only fills and one that folds the arrays as
/// `checksum` does. All but `first_fill` keep their `Tokens` from one call to the next.
macro_rules! export_bulk {
    ($grammar:literal, $token:ty) => {
        const _: () = {
            use std::cell::RefCell;

            use consumers::Job;
            use lexgen::{Kind, Lex, Lexer, Tokens};

            type Arrays = Tokens<Kind<$token>, <$token as Lex<'static>>::Error>;

            thread_local!(static KEPT: RefCell<Arrays> = const { RefCell::new(Tokens::new()) });

            fn run<const THREADS: bool, const FOLDS: bool>(job: &Job, tokens: &mut Arrays) -> u64 {
                let mut sum = 0;
                for text in job.texts() {
                    let mut lexer = Lexer::<$token>::new(text.as_str(), Default::default());
                    if THREADS { lexer.par_fill(tokens) } else { lexer.fill(tokens) }.unwrap();
                    let spans = tokens.starts().iter().zip(tokens.ends());
                    for (&kind, (&start, &end)) in tokens.kinds().iter().zip(spans).filter(|_| FOLDS) {
                        sum = consumers::fold(sum, kind as u32, start as usize..end as usize);
                    }
                }
                sum
            }

            type Vectors = (Vec<Kind<$token>>, Vec<u32>, Vec<u32>);

            thread_local!(static PUSHED: RefCell<Vectors> = RefCell::default());

            /// The same work, as a user of the iterator would write it.
            fn push(job: &Job, (kinds, starts, ends): &mut Vectors) -> u64 {
                for text in job.texts() {
                    kinds.clear();
                    starts.clear();
                    ends.clear();
                    for item in Lexer::<$token>::new(text.as_str(), Default::default()) {
                        let Ok((token, span)) = item else { continue };
                        kinds.push(token.kind());
                        starts.push(span.start as u32);
                        ends.push(span.end as u32);
                    }
                }
                0
            }

            export_bulk!(@ $grammar, "push", |job| PUSHED.with_borrow_mut(|kept| push(job, kept)));
            export_bulk!(@ $grammar, "fill", |job| KEPT.with_borrow_mut(|kept| run::<false, false>(job, kept)));
            export_bulk!(@ $grammar, "par_fill", |job| KEPT.with_borrow_mut(|kept| run::<true, false>(job, kept)));
            export_bulk!(@ $grammar, "first_fill", |job| run::<false, false>(job, &mut Tokens::new()));
            export_bulk!(@ $grammar, "fill_checksum", |job| KEPT.with_borrow_mut(|kept| run::<false, true>(job, kept)));
            export_bulk!(@ $grammar, "par_fill_checksum", |job| KEPT.with_borrow_mut(|kept| run::<true, true>(job, kept)));
        };
    };
    (@ $grammar:literal, $name:literal, |$job:ident| $body:expr) => {
        const _: () = {
            #[unsafe(export_name = concat!("lexgen_", $grammar, "_", $name))]
            extern "C" fn consumer($job: &mut Job) -> u64 {
                $body
            }
        };
    };
}
