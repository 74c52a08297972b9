//! The channels of a file that is about to be written.

use vsc_core::{Lazy, Reader, Result, Source};
use vsc_system::parallel::Effort;

use super::pixels;
use crate::picture::Metadata;

/// The bytes to be saved.
pub struct Picture<'a> {
    /// The matrices to be computed, each once. They have one shape.
    pub sources: Vec<Lazy<'a, u8>>,
    /// The source of each channel of the file: grey or red, green and blue, then perhaps alpha.
    pub channels: Vec<usize>,
    pub metadata: Metadata,
}

impl<'a> Picture<'a> {
    /// A picture with one channel for each source.
    pub fn of(sources: Vec<Lazy<'a, u8>>) -> Self {
        let channels = (0..sources.len()).collect();
        Self {
            sources,
            channels,
            metadata: Metadata::default(),
        }
    }

    pub fn size(&self) -> (usize, usize) {
        self.sources[0].size()
    }

    pub fn channel_count(&self) -> usize {
        self.channels.len()
    }

    pub fn has_alpha(&self) -> bool {
        self.channels.len().is_multiple_of(2)
    }

    pub fn is_colour(&self) -> bool {
        self.channels.len() >= 3
    }

    /// What it takes to compute and pack the rows.
    pub fn effort(&self) -> Effort {
        let efforts = self.sources.iter().map(Source::effort);
        efforts.fold(Effort::new(4, 0), Effort::beside)
    }

    /// See [`Source::wait`].
    pub fn wait(&self) -> Result<()> {
        self.sources.iter().try_for_each(Source::wait)
    }

    /// A reader of each source.
    pub fn readers(&self) -> Vec<Box<dyn Reader<u8> + '_>> {
        self.sources.iter().map(Source::reader).collect()
    }

    /// Writes the given row with the channels of each pixel side by side.
    pub fn merger(&self) -> impl FnMut(usize, &mut [u8]) {
        let mut readers = self.readers();
        move |row, out| {
            let (mut sources, mut channels) = ([&[][..]; 4], [&[][..]; 4]);
            for (source, reader) in sources.iter_mut().zip(&mut readers) {
                *source = reader.row(row);
            }
            for (channel, &source) in channels.iter_mut().zip(&self.channels) {
                *channel = sources[source];
            }
            pixels::merge(&channels[..self.channels.len()], out);
        }
    }
}
