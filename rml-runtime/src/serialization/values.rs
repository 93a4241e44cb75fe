//! Strings, collections, and spans.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, SerializeMap, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::depth::nested;
use crate::memory::Rc;
use crate::unknown::Lvar;
use crate::value::{Array, Bytes, Extern, List, Located, Map, More, Set, Span, Str, Vector};

/// A string where people read the format and the text is UTF-8, and otherwise bytes.
impl Serialize for Str {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_str().filter(|_| serializer.is_human_readable()) {
            Some(text) => serializer.serialize_str(text),
            None => serializer.serialize_bytes(self.as_bytes()),
        }
    }
}

impl<'de> Deserialize<'de> for Str {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Text)
        } else {
            deserializer.deserialize_byte_buf(Text)
        }
    }
}

struct Text;

impl<'de> Visitor<'de> for Text {
    type Value = Str;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E>(self, text: &str) -> Result<Str, E> {
        Ok(text.into())
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Str, E> {
        Ok(bytes.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, bytes: A) -> Result<Str, A::Error> {
        Ok(Vec::<u8>::deserialize(de::value::SeqAccessDeserializer::new(bytes))?[..].into())
    }
}

/// Some formats need the length first, which `collect_seq` would not know.
impl<T: Serialize> Serialize for List<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        nested(ser::Error::custom, || {
            let mut sequence = serializer.serialize_seq(Some(self.len()))?;
            for element in self {
                sequence.serialize_element(element)?;
            }
            sequence.end()
        })
    }
}

impl<K: Serialize, V: Serialize> Serialize for Map<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        nested(ser::Error::custom, || {
            let mut map = serializer.serialize_map(Some(self.len()))?;
            for (key, value) in self {
                map.serialize_entry(key, value)?;
            }
            map.end()
        })
    }
}

impl<'de, K, V> Deserialize<'de> for Map<K, V>
where
    K: Deserialize<'de> + Clone + PartialOrd,
    V: Deserialize<'de> + Clone,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        nested(de::Error::custom, || deserializer.deserialize_map(Entries(PhantomData)))
    }
}

impl<T: Serialize> Serialize for Set<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        nested(ser::Error::custom, || Vec::from_iter(self.iter()).serialize(serializer))
    }
}

impl<'de, T: Deserialize<'de> + Clone + PartialOrd> Deserialize<'de> for Set<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        nested(de::Error::custom, || Vec::deserialize(deserializer).map(Self::from_iter))
    }
}

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self)
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Str::deserialize(deserializer)?.as_bytes().into())
    }
}

struct Entries<K, V>(PhantomData<(K, V)>);

impl<'de, K, V> Visitor<'de> for Entries<K, V>
where
    K: Deserialize<'de> + Clone + PartialOrd + 'static,
    V: Deserialize<'de> + Clone + 'static,
{
    type Value = Map<K, V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Map<K, V>, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect()
    }
}

/// Types that are written as the value that they hold.
macro_rules! written_as {
    ($($Type:ident: |$value:ident| $inner:expr;)*) => {$(
        impl<T: Serialize> Serialize for $Type<T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                nested(ser::Error::custom, || $inner.serialize(serializer))
            }
        }
    )*};
}

written_as! {
    Rc: |cell| **cell;
    Vector: |vector| **vector;
    Array: |array| array.0.borrow();
    Lvar: |variable| variable.0.borrow();
    Located: |located| located.node();
    More: |rest| rest.0;
}

macro_rules! read_as {
    ($($Type:ident: $Inner:ty => $build:expr;)*) => {$(
        impl<'de, T: Deserialize<'de>> Deserialize<'de> for $Type<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                nested(de::Error::custom, || <$Inner>::deserialize(deserializer).map($build))
            }
        }
    )*};
}

read_as! {
    Rc: T => Self::new;
    List: Vec<T> => Self::from;
    Vector: Vec<T> => Self::from;
    Array: Vec<T> => Self::from;
    Lvar: Option<T> => |value| Self(Rc::new(value.into()));
    More: T => Self;
}

impl<T: Serialize, const DEBUG: bool> Serialize for Extern<T, DEBUG> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>, const DEBUG: bool> Deserialize<'de> for Extern<T, DEBUG> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Span")]
struct SpanFields<F> {
    start: usize,
    end: usize,
    file: Option<F>,
}

impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = self.range();
        SpanFields { start: bytes.start, end: bytes.end, file: self.file() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Span {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SpanFields::<String> { start, end, file } = Deserialize::deserialize(deserializer)?;
        let span = Self::new(start..end);
        Ok(file.map_or(span, |file| span.in_file(&file)))
    }
}
