//! Gets bytes into a file while the next ones are being made.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};

/// Bytes are handed on in blocks of about this size: few system calls, and still in the cache.
pub(super) const BLOCK: usize = 1 << 19;

/// Blocks that may wait for the disk.
const QUEUE: usize = 4;

/// Bytes on their way to a known place in the file.
#[derive(Debug, Default)]
pub(super) struct Section {
    bytes: Vec<u8>,
    /// Buffers are reused. This many bytes at the end are left from an earlier block: new records overwrite
    /// them, which saves zeroing the buffer.
    stale: usize,
    /// Where the first of `bytes` goes.
    offset: u64,
}

impl Section {
    pub fn at(offset: u64) -> Self {
        Self { offset, ..Self::default() }
    }

    /// Where the next byte goes.
    pub fn end(&self) -> u64 {
        self.offset + self.len() as u64
    }

    fn len(&self) -> usize {
        self.bytes.len() - self.stale
    }

    /// The bytes so far, to append to.
    #[inline]
    pub fn bytes(&mut self) -> &mut Vec<u8> {
        self.bytes.truncate(self.len());
        self.stale = 0;
        &mut self.bytes
    }

    /// Appends records, of which every byte must then be set.
    #[inline]
    pub fn records<const N: usize>(&mut self, count: usize) -> &mut [[u8; N]] {
        let (start, end) = (self.len(), self.len() + count * N);
        self.bytes.resize(end.max(self.bytes.len()), 0);
        self.stale = self.bytes.len() - end;
        self.bytes[start..end].as_chunks_mut().0
    }

    fn write_to(&self, mut file: &File) -> io::Result<()> {
        file.seek(SeekFrom::Start(self.offset))?;
        file.write_all(&self.bytes[..self.len()])
    }
}

/// Writes sections of a file. The first full block starts a thread, so small files never pay for one.
#[derive(Debug)]
pub(super) struct Disk {
    file: Arc<File>,
    worker: Option<Worker>,
}

#[derive(Debug)]
struct Worker {
    full: SyncSender<Section>,
    empty: Receiver<Vec<u8>>,
    thread: JoinHandle<io::Result<()>>,
}

impl Disk {
    pub fn new(file: File) -> Self {
        Self { file: Arc::new(file), worker: None }
    }

    /// Takes a section's bytes if they fill a block.
    #[inline]
    pub fn offer(&mut self, section: &mut Section) -> io::Result<()> {
        if section.len() < BLOCK { Ok(()) } else { self.send(section) }
    }

    /// Appends a spool to a section.
    pub fn append(&mut self, section: &mut Section, spool: &mut Spool) -> io::Result<()> {
        spool.drain(|bytes| {
            section.bytes().extend_from_slice(bytes);
            self.offer(section)
        })
    }

    /// Writes what is left, and waits until the system has all of it.
    pub fn finish(mut self, sections: &[&Section]) -> io::Result<()> {
        self.wait()?;
        sections.iter().try_for_each(|section| section.write_to(&self.file))
    }

    fn send(&mut self, section: &mut Section) -> io::Result<()> {
        let worker = match &mut self.worker {
            Some(worker) => worker,
            idle => idle.insert(Worker::start(Arc::clone(&self.file))?),
        };
        let bytes = worker.empty.try_recv().unwrap_or_default();
        let next = Section { stale: bytes.len(), bytes, offset: section.end() };
        match worker.full.send(std::mem::replace(section, next)) {
            Ok(()) => Ok(()),
            // The channel closes only if the thread has failed, so fetch its error.
            Err(_) => self.wait(),
        }
    }

    fn wait(&mut self) -> io::Result<()> {
        let Some(Worker { full, thread, .. }) = self.worker.take() else { return Ok(()) };
        drop(full);
        thread.join().unwrap_or_else(|_| Err(io::Error::other("the writing thread panicked")))
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        let _ = self.wait();
    }
}

impl Worker {
    fn start(file: Arc<File>) -> io::Result<Self> {
        let (full, blocks) = mpsc::sync_channel::<Section>(QUEUE);
        let (give_back, empty) = mpsc::channel();
        let thread = thread::Builder::new().name("knotmesh-write".into()).spawn(move || {
            for block in blocks {
                block.write_to(&file)?;
                let _ = give_back.send(block.bytes);
            }
            Ok(())
        })?;
        Ok(Self { full, empty, thread })
    }
}

/// Bytes whose offset in the file is not known yet. Beyond one block, they are kept in a temporary file.
#[derive(Debug)]
pub(super) struct Spool {
    pub bytes: Vec<u8>,
    overflow: Option<File>,
    folder: PathBuf,
}

impl Spool {
    /// Spills into `folder`, the output's own, because the system's temporary folder is often held in memory.
    pub fn new(folder: Option<&Path>) -> Self {
        Self { bytes: Vec::new(), overflow: None, folder: folder.map_or_else(std::env::temp_dir, Path::to_owned) }
    }

    /// Moves the bytes out of memory if they fill a block.
    pub fn spill(&mut self) -> io::Result<()> {
        if self.bytes.len() >= BLOCK {
            let file = match &mut self.overflow {
                Some(file) => file,
                none => none.insert(tempfile::tempfile_in(&self.folder)?),
            };
            file.write_all(&self.bytes)?;
            self.bytes.clear();
        }
        Ok(())
    }

    /// Hands over everything in order, and is then empty.
    pub fn drain(&mut self, mut take: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        if let Some(mut file) = self.overflow.take() {
            file.rewind()?;
            let mut block = Vec::with_capacity(BLOCK);
            while (&file).take(BLOCK as u64).read_to_end(&mut block)? > 0 {
                take(&block)?;
                block.clear();
            }
        }
        take(&self.bytes)?;
        self.bytes.clear();
        Ok(())
    }
}

/// Puts three 32-bit words at the start of `bytes`, least significant byte first.
#[inline(always)]
pub(super) fn put(bytes: &mut [u8], words: [impl bytemuck::Pod; 3]) {
    let [a, b, c]: [u32; 3] = bytemuck::cast(words);
    bytes[..12].copy_from_slice(bytemuck::bytes_of(&[a.to_le(), b.to_le(), c.to_le()]));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_of_an_earlier_block_shows_in_a_later_one() {
        let mut file = tempfile::tempfile().unwrap();
        let (mut disk, mut section) = (Disk::new(file.try_clone().unwrap()), Section::at(0));
        let mut expected = Vec::new();
        for step in 1..=200_u8 {
            let count = 100 * usize::from(step);
            section.records::<7>(count).fill([step; 7]);
            expected.resize(expected.len() + 7 * count, step);
            if step % 9 == 0 {
                section.bytes().push(0);
                expected.push(0);
            }
            disk.offer(&mut section).unwrap();
        }
        disk.finish(&[&section]).unwrap();
        let mut written = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut written)).unwrap();
        assert!(expected.len() > 4 * QUEUE * BLOCK && written == expected);
    }
}
