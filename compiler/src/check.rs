//! The checks that the compiler adds to a FORTRAN program.

/// A rule that the FORTRAN machine enforces itself. Compiled code enforces it by faulting on purpose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// A DO loop's step is above 0. If not, the step is divided by zero.
    Step,
    /// A computed GO TO chooses one of its statements. If not, the choice is used as an index
    /// that is out of bounds or, on PIPPIN, divided by zero.
    Choice {
        /// How many statements it has to choose from.
        count: usize,
    },
    /// An exponent is whole. If not, its fraction is used as an index.
    Exponent,
}
