//! What a host and a guest compare before they play together.

use std::sync::LazyLock;

use bevy::reflect::enums::VariantInfo;
use bevy::reflect::{NamedField, TypeInfo, Typed, UnnamedField};
use bitflags::Flags;
use xxhash_rust::xxh3::xxh3_64;

use super::protocol::{Change, ToGuest, ToHost};
use crate::scenario::Backdrop;
use crate::sim::core::physics::Layers;
use crate::sim::core::{EventKind, Switches, Tags};
use crate::sim::goal::Progress;
use crate::sim::rules::items::food::Diet;
use crate::sim::{RULES_VERSION, catalog};

/// The release, the rules' own version, and a fingerprint of the layout of all that is sent.
pub fn version() -> String {
    static PROTOCOL: LazyLock<u32> = LazyLock::new(|| fingerprint(&protocol_layout()));
    format!("{} (rules {RULES_VERSION}, protocol {:08x})", env!("CARGO_PKG_VERSION"), *PROTOCOL)
}

fn protocol_layout() -> String {
    let messages = [ToHost::type_info(), ToGuest::type_info(), Change::type_info()];
    let sent_as_json = [Backdrop::type_info(), Switches::type_info(), Progress::type_info(), EventKind::type_info()];
    let components = catalog::replicated().iter().map(|component| component.type_info);
    let types = messages.into_iter().chain(sent_as_json).chain(components).map(layout);
    let tuning = catalog::classic_tuning();
    let tables = tuning.layout().map(|(key, table)| format!("{key}: {}", layout(table)));
    // Reflection cannot see into these, and each is sent as bits.
    let flags = [Tags::all().names().join(" "), flag_layout::<Layers>(), flag_layout::<Diet>()];
    types.chain(flags).chain(tables).collect::<Vec<_>>().join("\n")
}

fn fingerprint(layout: &str) -> u32 {
    xxh3_64(layout.as_bytes()) as u32
}

/// The fields and variants of a type, in order and all the way down. Its own name and its comments are left out, since
/// neither is sent.
fn layout(info: &TypeInfo) -> String {
    match info {
        TypeInfo::Struct(info) => named_fields(info.iter()),
        TypeInfo::TupleStruct(info) => unnamed_fields(info.iter()),
        TypeInfo::Tuple(info) => unnamed_fields(info.iter()),
        TypeInfo::List(info) => format!("[{}]", inner(info.item_info())),
        TypeInfo::Array(info) => format!("[{}; {}]", inner(info.item_info()), info.capacity()),
        TypeInfo::Map(info) => format!("[{} => {}]", inner(info.key_info()), inner(info.value_info())),
        TypeInfo::Enum(info) => format!("<{}>", info.iter().map(variant).collect::<String>()),
        TypeInfo::Set(_) | TypeInfo::Opaque(_) => info.type_path_table().short_path().into(),
    }
}

fn inner(info: Option<&TypeInfo>) -> String {
    info.map(layout).unwrap_or_default()
}

fn variant(info: &VariantInfo) -> String {
    let fields = match info {
        VariantInfo::Struct(info) => named_fields(info.iter()),
        VariantInfo::Tuple(info) => unnamed_fields(info.iter()),
        VariantInfo::Unit(_) => String::new(),
    };
    format!("{}{fields}|", info.name())
}

fn named_fields<'a>(fields: impl Iterator<Item = &'a NamedField>) -> String {
    format!(
        "{{{}}}",
        fields.map(|field| format!("{}: {},", field.name(), inner(field.type_info()))).collect::<String>()
    )
}

fn unnamed_fields<'a>(fields: impl Iterator<Item = &'a UnnamedField>) -> String {
    format!("({})", fields.map(|field| inner(field.type_info()) + ",").collect::<String>())
}

fn flag_layout<F: Flags<Bits = u32>>() -> String {
    F::FLAGS.iter().map(|flag| format!("{}={} ", flag.name(), flag.value().bits())).collect()
}

#[cfg(test)]
mod tests {
    use bevy::reflect::Reflect;

    use super::*;

    /// The layout of a list of structs that hold an enum with these variants.
    macro_rules! layout_with {
        ($($variants:tt)*) => {{
            #[derive(Reflect)]
            enum Inner { $($variants)* }
            #[derive(Reflect)]
            struct Outer {
                inner: Option<Inner>,
            }
            layout(Vec::<Outer>::type_info())
        }};
    }

    #[test]
    fn a_comment_changes_no_layout_and_whatever_changes_the_encoding_does() {
        let first = layout_with!(Rest, Bite { reach: f32, damage: f32 });
        let commented = layout_with!(
            /// It lies still.
            Rest,
            Bite { reach: f32, damage: f32 }
        );
        assert_eq!(first, commented);
        for other in [
            layout_with!(Bite { reach: f32, damage: f32 }, Rest),
            layout_with!(Rest, Bite { damage: f32, reach: f32 }),
            layout_with!(Rest, Bite { reach: f32, damage: u32 }),
            layout_with!(Rest, Bite { reach: f32, damage: [f32; 2] }),
            layout_with!(Rest, Bite { reach: f32 }),
            layout_with!(Rest, Bite { reach: f32, damage: f32 }, Flee),
        ] {
            assert_ne!(fingerprint(&first), fingerprint(&other), "{other}");
        }
    }

    #[test]
    fn the_protocol_takes_in_messages_components_tuning_and_flags() {
        let layout = protocol_layout();
        for part in
            ["MoveTo(", "WormBossHead|", "held: {x: f32,y: f32,}", "lantern_worm: {", "nightvision", "GIANTS=32"]
        {
            assert!(layout.contains(part), "it lacks `{part}`");
        }
    }
}
