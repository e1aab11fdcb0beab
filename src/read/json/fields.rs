use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::Deref;

use super::Json;
use crate::read::Fault;
use crate::read::text::quoted;

/// Far more than any object of our formats has, and few enough to search one by one.
const MAX_KEYS: usize = 256;

/// The members of a JSON object. It remembers what it is asked for, to name the keys that are left.
pub(crate) struct Fields<'a> {
    object: Json<'a>,
    members: Vec<(Cow<'a, str>, Json<'a>)>,
    asked: RefCell<Vec<&'static str>>,
}

impl<'a> Fields<'a> {
    pub(super) fn of(object: Json<'a>) -> Result<Self, Fault> {
        if !object.is_object() {
            return Err(object.expected("an object in braces"));
        }
        let (mut members, mut children) = (Vec::<(Cow<str>, _)>::new(), object.children());
        while let (Some(key), Some(value)) = (children.next(), children.next()) {
            let name = key.string()?;
            if members.iter().any(|(earlier, _)| *earlier == name) {
                return Err(key.fault("the key is given twice"));
            }
            if members.len() == MAX_KEYS {
                return Err(object.fault(format_args!("the object has more than the limit of {MAX_KEYS} keys")));
            }
            members.push((name, value));
        }
        Ok(Self { object, members, asked: RefCell::default() })
    }

    /// The value of a key. `null` is the same as leaving the key out.
    pub fn get(&self, key: &'static str) -> Option<Json<'a>> {
        let mut asked = self.asked.borrow_mut();
        if !asked.contains(&key) {
            asked.push(key);
        }
        self.member(key).filter(|value| !value.is_null())
    }

    /// The value of a key, even if it is `null`.
    pub fn member(&self, key: &str) -> Option<Json<'a>> {
        self.members.iter().find(|(name, _)| name == key).map(|&(_, value)| value)
    }

    /// The value of a key that must be there.
    pub fn need(&self, key: &'static str) -> Result<Json<'a>, Fault> {
        self.get(key).ok_or_else(|| {
            let present: Vec<_> = self.members.iter().take(12).map(|(name, _)| quoted(name)).collect();
            let among = if present.is_empty() { String::new() } else { format!(" among {}", present.join(", ")) };
            self.fault(format_args!("there is no value for \"{key}\"{among}"))
        })
    }

    /// Reads the value of a key, if it is there.
    pub fn optional<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(Json<'a>) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        self.get(key).map(read).transpose()
    }

    /// Reads a list that is empty unless given.
    pub fn list_of<T>(
        &self,
        key: &'static str,
        item: impl FnMut(Json<'a>) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        self.get(key).map_or(Ok(Vec::new()), |list| list.list(item))
    }

    /// A switch that is off unless given.
    pub fn flag(&self, key: &'static str) -> Result<bool, Fault> {
        self.get(key).map_or(Ok(false), Json::boolean)
    }

    /// Text that is empty unless given.
    pub fn text(&self, key: &'static str) -> Result<Cow<'a, str>, Fault> {
        self.get(key).map_or(Ok("".into()), Json::string)
    }

    /// The members that have not been asked for.
    pub fn others(&self) -> impl Iterator<Item = (&str, Json<'a>)> {
        let members = self.members.iter().map(|(name, value)| (&**name, *value));
        members.filter(|(name, _)| !self.was_asked(name))
    }

    pub fn was_asked(&self, key: &str) -> bool {
        self.asked.borrow().contains(&key)
    }

    pub fn refuse_others(&self) -> Result<(), Fault> {
        self.others().next().map_or(Ok(()), |(name, value)| {
            let known = self.asked.borrow().join(", ");
            Err(value.fault(format_args!("unknown key {}: the keys here are {known}", quoted(name))))
        })
    }
}

impl<'a> Deref for Fields<'a> {
    type Target = Json<'a>;

    fn deref(&self) -> &Json<'a> {
        &self.object
    }
}
