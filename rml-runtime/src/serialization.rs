//! serde's traits for the runtime's types, and what generated code needs to give them to datatypes.
//!
//! An enum's own shape would show its layout, its spans and no names of fields. So the compiler
//! puts a user's derives on a *mirror*, an enum with the constructors as they are written, and the
//! datatype goes through that, one level at a time.

mod buffering;
mod depth;
mod values;
mod variables;

pub use depth::with_serde_depth;

/// What generated code calls.
pub(crate) mod support {
    pub use serde;

    pub use super::buffering::buffered;
    pub use super::depth::nested as nested_in_serde;
    pub use super::variables::{SortedVariable, Unbound};
}

/// Gives a datatype one of serde's traits, by way of its mirror.
#[doc(hidden)]
#[macro_export]
macro_rules! __mirrored {
    (Serialize [$($params:tt)*] $type:ty, $mirror:ty) => {
        impl<$($params)*> $crate::support::serde::Serialize for $type
        where
            $mirror: $crate::support::serde::Serialize,
        {
            fn serialize<__S: $crate::support::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                let mirror = <$mirror>::of(::core::clone::Clone::clone(self));
                $crate::support::nested_in_serde($crate::support::serde::ser::Error::custom, || {
                    $crate::support::serde::Serialize::serialize(&mirror, serializer)
                })
            }
        }
    };
    (Deserialize [$($params:tt)*] $type:ty, $mirror:ty, $read:path) => {
        impl<'de, $($params)*> $crate::support::serde::Deserialize<'de> for $type
        where
            $mirror: $crate::support::serde::Deserialize<'de>,
        {
            fn deserialize<__D: $crate::support::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::support::nested_in_serde($crate::support::serde::de::Error::custom, || {
                    $read(deserializer).map(<$mirror>::original)
                })
            }
        }
    };
}
