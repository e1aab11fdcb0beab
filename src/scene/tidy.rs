//! Lays JSON out for people: what fits on a line stays on one, and long runs of numbers wrap.

use glam::DVec3;

const WIDTH: usize = 120;

pub(super) enum Tidy {
    /// Text that is never broken.
    Word(String),
    List(Vec<Tidy>),
    Object(Vec<(&'static str, Tidy)>),
}

impl Tidy {
    /// The fewest digits that read back as the same number.
    pub fn number(number: impl zmij::Float) -> Self {
        let mut buffer = zmij::Buffer::new();
        // JSON has no word for these. A null keeps the file well formed, and reading it names the place.
        let digits = Some(buffer.format(number)).filter(|digits| !matches!(*digits, "NaN" | "inf" | "-inf"));
        let digits = digits.unwrap_or("null");
        Self::Word(digits.strip_suffix(".0").unwrap_or(digits).into())
    }

    pub fn numbers(numbers: &[f64]) -> Self {
        Self::list(numbers, |&number| Self::number(number))
    }

    pub fn word(value: impl ToString) -> Self {
        Self::Word(value.to_string())
    }

    pub fn string(text: &str) -> Self {
        Self::word(serde_json::Value::from(text))
    }

    /// A point; without its z if that is zero and the point is `flat`.
    pub fn point(point: DVec3, flat: bool) -> Self {
        let count = if flat && point.z == 0.0 { 2 } else { 3 };
        Self::Word(Self::numbers(&point.to_array()[..count]).on_one_line())
    }

    pub fn points(points: &[DVec3]) -> Self {
        let flat = points.iter().all(|point| point.z == 0.0);
        Self::list(points, |&point| Self::point(point, flat))
    }

    pub fn list<T>(items: impl IntoIterator<Item = T>, each: impl FnMut(T) -> Self) -> Self {
        Self::List(items.into_iter().map(each).collect())
    }

    /// An object of the members that have a value.
    pub fn object(members: impl IntoIterator<Item = (&'static str, Option<Self>)>) -> Self {
        Self::Object(members.into_iter().filter_map(|(key, value)| Some((key, value?))).collect())
    }

    /// A flag, which is left out when it is off.
    pub fn switch(on: bool) -> Option<Self> {
        on.then(|| Self::word(true))
    }

    /// `None` for an empty list or text, which the format lets a file leave out.
    pub fn unless_empty(self) -> Option<Self> {
        match &self {
            Self::List(items) if items.is_empty() => None,
            Self::Word(word) if word == "\"\"" => None,
            _ => Some(self),
        }
    }

    /// The text, for a place on a line that is indented by `indent`.
    pub fn laid_out(&self, indent: usize) -> String {
        let mut text = String::new();
        self.write(&mut text, indent, indent);
        text
    }

    fn on_one_line(&self) -> String {
        match self {
            Self::Word(word) => word.clone(),
            Self::List(items) => format!("[{}]", items.iter().map(Self::on_one_line).collect::<Vec<_>>().join(", ")),
            Self::Object(members) => {
                let members = members.iter().map(|(key, value)| format!("\"{key}\": {}", value.on_one_line()));
                format!("{{{}}}", members.collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// What is left of `room` after the value on one line, if it fits.
    fn fit(&self, room: usize) -> Option<usize> {
        match self {
            Self::Word(word) => room.checked_sub(word.len()),
            Self::List(items) => items.iter().try_fold(room, |room, item| item.fit(room.checked_sub(2)?)),
            Self::Object(members) => {
                members.iter().try_fold(room, |room, (key, value)| value.fit(room.checked_sub(key.len() + 6)?))
            }
        }
    }

    fn write(&self, text: &mut String, indent: usize, column: usize) {
        let (brackets, members): (_, Vec<_>) = match self {
            Self::Word(word) => return text.push_str(word),
            _ if self.fit(WIDTH.saturating_sub(column + 1)).is_some() => return text.push_str(&self.on_one_line()),
            Self::List(items) => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
            Self::Object(members) => (['{', '}'], members.iter().map(|(key, value)| (Some(key), value)).collect()),
        };
        text.push(brackets[0]);
        let mut line_start = None;
        for (key, value) in members {
            text.extend(line_start.map(|_| ','));
            match (line_start, key, value) {
                (Some(start), None, Self::Word(word)) if text.len() - start + word.len() + 2 <= WIDTH => text.push(' '),
                _ => line_start = Some(new_line(text, indent + 2)),
            }
            text.extend(key.map(|key| format!("\"{key}\": ")));
            value.write(text, indent + 2, indent + 2 + key.map_or(0, |key| key.len() + 4));
        }
        new_line(text, indent);
        text.push(brackets[1]);
    }
}

/// Returns where the line starts.
fn new_line(text: &mut String, indent: usize) -> usize {
    text.push('\n');
    text.extend(std::iter::repeat_n(' ', indent));
    text.len() - indent
}
