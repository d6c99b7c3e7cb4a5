//! Turns each `.lalrpop` file in `src/` into a parser.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    lalrpop::process_src()
}
