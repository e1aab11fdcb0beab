//! JSON that knows where it came from.
//!
//! serde_json checks the syntax once. After that a value is only a slice of the text, so there is
//! no tree to allocate or recurse into, any value can name its path and line, and an editor can
//! replace one number and leave the rest of the file as it was written.

mod fields;
mod scan;

use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::ops::Range;

use glam::DVec3;

pub(crate) use fields::Fields;
pub(crate) use scan::without_comments;

use super::Fault;
use super::text::{self, quoted};

/// A value within valid JSON text.
#[derive(Clone, Copy)]
pub(crate) struct Json<'a> {
    source: &'a str,
    text: &'a str,
}

impl<'a> Json<'a> {
    /// The value that is the whole of `source`.
    pub fn parse(source: &'a str) -> Result<Self, Fault> {
        match serde_json::from_str::<serde::de::IgnoredAny>(source) {
            Ok(_) => Ok(Self { source, text: source.trim_ascii() }),
            Err(error) => Err(syntax_fault(source, &error)),
        }
    }

    /// Where the value is in the source.
    pub fn span(self) -> Range<usize> {
        let start = self.text.as_ptr().addr() - self.source.as_ptr().addr();
        start..start + self.text.len()
    }

    /// A fault at this value. It takes a pass over the source to find the path and line.
    pub fn fault(self, cause: impl Display) -> Fault {
        let line = 1 + memchr::memchr_iter(b'\n', &self.source.as_bytes()[..self.span().start]).count();
        match self.path().trim_start_matches('.') {
            "" => Fault::on_line(line, cause),
            path => Fault::new(format_args!("line {line}, {path}"), cause),
        }
    }

    /// Blames this value for an error.
    pub fn blame<T>(self, result: Result<T, impl Display>) -> Result<T, Fault> {
        result.map_err(|cause| self.fault(cause))
    }

    /// The fault of being something other than `what`.
    pub fn expected(self, what: impl Display) -> Fault {
        let found = match self.text.as_bytes()[0] {
            b'{' => "an object".into(),
            b'[' => format!("a list of {}", self.children().count()),
            b'"' => format!("the text {}", quoted(&self.text[1..self.text.len() - 1])),
            _ => self.text.chars().take(40).collect(),
        };
        self.fault(format_args!("expected {what}, found {found}"))
    }

    pub fn is_null(self) -> bool {
        self.text == "null"
    }

    pub fn is_list(self) -> bool {
        self.text.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub fn is_string(self) -> bool {
        self.text.starts_with('"')
    }

    pub fn is_number(self) -> bool {
        self.text.starts_with(|c: char| c == '-' || c.is_ascii_digit())
    }

    pub fn boolean(self) -> Result<bool, Fault> {
        self.text.parse().map_err(|_| self.expected("true or false"))
    }

    pub fn number(self) -> Result<f64, Fault> {
        if !self.is_number() {
            return Err(self.expected("a number"));
        }
        self.blame(text::number(self.text))
    }

    /// A whole number that is not negative. Some writers spell 3 as 3.0.
    pub fn whole<T: std::str::FromStr>(self) -> Result<T, Fault> {
        self.text.strip_suffix(".0").unwrap_or(self.text).parse().map_err(|_| self.expected("a whole number from 0"))
    }

    pub fn string(self) -> Result<Cow<'a, str>, Fault> {
        if !self.is_string() {
            Err(self.expected("text in quotes"))
        } else if self.text.contains('\\') {
            serde_json::from_str(self.text).map(Cow::Owned).map_err(|_| self.fault("an escape is not valid Unicode"))
        } else {
            Ok(self.text[1..self.text.len() - 1].into())
        }
    }

    /// What this text stands for in a table of names.
    pub fn choice<'t, T>(self, table: impl IntoIterator<Item = (&'t str, T)>) -> Result<T, Fault> {
        let name = self.string()?;
        let mut known = Vec::new();
        for (candidate, value) in table {
            if candidate == name {
                return Ok(value);
            }
            known.push(candidate);
        }
        Err(self.fault(format_args!("{} is not one of {}", quoted(&name), known.join(", "))))
    }

    pub fn items(self) -> Result<impl Iterator<Item = Self> + Clone, Fault> {
        if self.is_list() { Ok(self.children()) } else { Err(self.expected("a list")) }
    }

    /// A list of any length.
    pub fn list<T>(self, item: impl FnMut(Self) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        self.items()?.map(item).collect()
    }

    /// A list of exactly `N` values.
    pub fn array<const N: usize, T>(self, item: impl FnMut(Self) -> Result<T, Fault>) -> Result<[T; N], Fault> {
        let wrong_length = || self.expected(format_args!("a list of {N}"));
        if !self.is_list() || self.children().take(N + 1).count() != N {
            return Err(wrong_length());
        }
        self.list(item)?.try_into().map_err(|_| wrong_length())
    }

    pub fn numbers(self) -> Result<Vec<f64>, Fault> {
        self.list(Self::number)
    }

    /// Two or three numbers.
    pub fn point(self) -> Result<DVec3, Fault> {
        let mut numbers = self.children().filter(|_| self.is_list());
        match [(); 4].map(|()| numbers.next()) {
            [Some(x), Some(y), z, None] => Ok(DVec3::new(x.number()?, y.number()?, z.map_or(Ok(0.0), Self::number)?)),
            _ => Err(self.expected("a point, [x, y] or [x, y, z]")),
        }
    }

    pub fn points(self) -> Result<Vec<DVec3>, Fault> {
        self.list(Self::point)
    }

    pub fn fields(self) -> Result<Fields<'a>, Fault> {
        Fields::of(self)
    }

    /// Reads an object, and refuses the keys that `read` does not ask for.
    pub fn strictly<T>(self, read: impl FnOnce(&Fields<'a>) -> Result<T, Fault>) -> Result<T, Fault> {
        let fields = self.fields()?;
        let value = read(&fields)?;
        fields.refuse_others()?;
        Ok(value)
    }

    /// The items of a list, or an object's keys and values in turn; nothing for other values.
    fn children(self) -> impl Iterator<Item = Self> + Clone {
        let inside = if self.is_list() || self.is_object() { &self.text[1..self.text.len() - 1] } else { "" };
        scan::values(inside).map(move |text| Self { text, ..self })
    }

    fn path(self) -> String {
        let (mut path, mut parent) = (String::new(), Self { text: self.source.trim_ascii(), ..self });
        let holds_self = |(_, child): &(usize, Self)| child.span().contains(&self.span().start);
        while let Some((index, child)) = parent.children().enumerate().find(holds_self) {
            let key = parent.children().nth(index & !1).filter(|_| parent.is_object());
            let _ = match key {
                Some(key) => write!(path, ".{:.40}", key.text.trim_matches('"')),
                None => write!(path, "[{index}]"),
            };
            parent = child;
        }
        path
    }
}

fn syntax_fault(source: &str, error: &serde_json::Error) -> Fault {
    let place = format!("line {}, column {}", error.line(), error.column());
    if error.is_eof() {
        return Fault::new(place, "the JSON ends too early: is the file cut short?");
    }
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let line = source.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let rest = &line[line.floor_char_boundary(error.column().saturating_sub(1))..];
    Fault::new(place, format_args!("not valid JSON: {cause} at {}", quoted(rest)))
}
