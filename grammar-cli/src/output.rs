//! Standard output, whose reader may go away.

use std::io::{self, ErrorKind, Write};

pub struct Output<W> {
    inner: W,
    /// Whether the command goes on after the pipe has closed, to find its exit status.
    goes_on: bool,
    is_closed: bool,
}

impl<W: Write> Output<W> {
    pub fn new(inner: W, goes_on: bool) -> Self {
        Self { inner, goes_on, is_closed: false }
    }

    fn attempt(&mut self, act: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        match if self.is_closed { Ok(()) } else { act(&mut self.inner) } {
            Err(error) if self.goes_on && error.kind() == ErrorKind::BrokenPipe => {
                self.is_closed = true;
                Ok(())
            }
            other => other,
        }
    }
}

impl<W: Write> Write for Output<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|inner| inner.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(W::flush)
    }
}
