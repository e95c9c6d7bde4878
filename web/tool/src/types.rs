//! Writes the types of the engine's requests and answers, in TypeScript: `types FILE`.

#![allow(clippy::disallowed_methods, reason = "a build tool reads and writes files")]

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args().nth(1).ok_or("give the file to write")?;
    Ok(std::fs::write(file, pippin_web::typescript())?)
}
