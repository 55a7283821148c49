//! Blocks of whole lines, in UTF-8, ended by `\n` alone.

use std::collections::VecDeque;
use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use memchr::{memchr, memchr_iter, memrchr2, memrchr3};

use super::{Bytes, failed};
use crate::{Cause, Error};

const BLOCK: usize = 256 << 10;
/// A row of ten million counts fits.
pub const MAX_LINE: usize = 64 << 20;

pub struct Block {
    first_line: u64,
    pub text: String,
}

impl Block {
    /// Each line with its number.
    pub fn lines(&self) -> impl Iterator<Item = (u64, &str)> {
        let mut start = 0;
        (self.first_line..).zip(
            memchr_iter(b'\n', self.text.as_bytes())
                .map(move |end| &self.text[std::mem::replace(&mut start, end + 1)..end]),
        )
    }
}

pub struct Text<'a> {
    input: Bytes<'a>,
    /// Bytes read beyond the last whole line.
    rest: Vec<u8>,
    /// Blocks that were previewed and are still to be handed out.
    ahead: VecDeque<Block>,
    line: u64,
    /// Known from the first byte outside ASCII.
    encoding: Option<&'static Encoding>,
    /// Containers and encodings met, for the user.
    pub forms: Vec<String>,
    pub is_workbook: bool,
    /// Lets blocks end at a space, so that running text needs no line ends.
    pub is_prose: bool,
}

impl<'a> Text<'a> {
    pub fn new(input: Bytes<'a>, forms: Vec<String>, is_workbook: bool) -> Self {
        let (rest, ahead) = Default::default();
        Self { input, rest, ahead, line: 1, encoding: None, forms, is_workbook, is_prose: false }
    }

    /// The first lines after `skip` that are not blank, which [`next`](Self::next) will still deliver.
    pub fn preview(&mut self, skip: u64) -> Result<Vec<(u64, &str)>, Error> {
        const LINES: [usize; 2] = [40, 1000];
        let is_wanted = |line: &(u64, &str)| line.0 > skip && !line.1.trim().is_empty();
        let (mut lines, mut bytes) = (0, 0);
        while lines < LINES[0] && bytes < MAX_LINE {
            let Some(block) = self.read()? else { break };
            let found = block.lines().filter(is_wanted).take(LINES[0]).count();
            if found > 0 {
                (lines, bytes) = (lines + found, bytes + block.text.len());
                self.ahead.push_back(block);
            }
        }
        let lines = self.ahead.iter().flat_map(Block::lines).filter(is_wanted);
        Ok(lines.take(LINES[1]).collect())
    }

    pub fn next(&mut self) -> Result<Option<Block>, Error> {
        self.ahead.pop_front().map_or_else(|| self.read(), |block| Ok(Some(block)))
    }

    fn read(&mut self) -> Result<Option<Block>, Error> {
        let mut bytes = std::mem::take(&mut self.rest);
        loop {
            let old = bytes.len();
            bytes.reserve(BLOCK + 1);
            let result = self.input.by_ref().take(BLOCK as u64).read_to_end(&mut bytes);
            let line = self.line;
            let line_at = |at: usize| line + memchr_iter(b'\n', &bytes[..at]).count() as u64;
            let added = result.map_err(|error| failed(error).on_line(line_at(bytes.len())))?;
            if let Some(at) = memchr(0, &bytes[old..]) {
                let message = "this is a binary file, not text: it holds a zero byte";
                return Err(Cause::Unreadable(message.into()).on_line(line_at(old + at)));
            }
            if added < BLOCK {
                // A terminal would wait for a second end of input.
                self.input = Box::new(std::io::empty());
                break;
            }
            // A last `\r` may be half of `\r\n`, so it waits for the next block.
            let new = &bytes[old..bytes.len() - 1];
            let end = if self.is_prose {
                memrchr3(b'\n', b'\r', b' ', new)
            } else {
                memrchr2(b'\n', b'\r', new)
            };
            if let Some(end) = end.map(|end| old + end + 1) {
                self.rest = bytes.split_off(end + usize::from(bytes[end] == b'\n'));
                break;
            }
            if bytes.len() > MAX_LINE {
                let message =
                    format!("the line is longer than the limit of {} MiB", MAX_LINE >> 20);
                return Err(Cause::TooLarge(message).on_line(line));
            }
        }
        if bytes.is_empty() { Ok(None) } else { self.block(bytes).map(Some) }
    }

    fn block(&mut self, mut bytes: Vec<u8>) -> Result<Block, Error> {
        if self.line == 1 && bytes.starts_with(b"\xef\xbb\xbf") {
            bytes.drain(..3);
        }
        if memchr(b'\r', &bytes).is_some() {
            let mut after_return = false;
            bytes.retain_mut(|byte| {
                let is_second_half =
                    std::mem::replace(&mut after_return, *byte == b'\r') && *byte == b'\n';
                *byte = if *byte == b'\r' { b'\n' } else { *byte };
                !is_second_half
            });
        }
        let (first_line, lines) = (self.line, memchr_iter(b'\n', &bytes).count());
        let mut text = self.decode(bytes)?;
        self.line += lines as u64;
        if !text.ends_with('\n') {
            // DOS programs end a file with Ctrl-Z.
            text.truncate(text.trim_end_matches('\x1a').len());
            text.push('\n');
        }
        Ok(Block { first_line, text })
    }

    fn decode(&mut self, bytes: Vec<u8>) -> Result<String, Error> {
        if self.encoding.is_none() && !bytes.is_ascii() {
            // Text in a code page is seldom valid UTF-8 by chance.
            let valid: usize =
                bytes.utf8_chunks().map(|c| c.valid().bytes().filter(|&b| b >= 0xc0).count()).sum();
            let invalid = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
            self.encoding = Some(UTF_8);
            if invalid > valid {
                let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
                detector.feed(&bytes, true);
                let guess = self.encoding.insert(detector.guess(None, Utf8Detection::Deny));
                self.forms.push(guess.name().into());
            }
        }
        let encoding = self.encoding.unwrap_or(UTF_8);
        let mixed = |line| {
            let message = format!("the text is not all in {}: save it as UTF-8", encoding.name());
            Cause::Unreadable(message).on_line(self.line + line as u64)
        };
        if encoding == UTF_8 {
            return String::from_utf8(bytes).map_err(|error| {
                mixed(
                    memchr_iter(b'\n', &error.as_bytes()[..error.utf8_error().valid_up_to()])
                        .count(),
                )
            });
        }
        let decode = |bytes| encoding.decode_without_bom_handling_and_without_replacement(bytes);
        let first_bad =
            || bytes.split(|&b| b == b'\n').take_while(|line| decode(line).is_some()).count();
        decode(&bytes).map(String::from).ok_or_else(|| mixed(first_bad()))
    }
}
