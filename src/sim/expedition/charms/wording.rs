//! What each charm is called, and what it does in the tuning's own numbers.

use super::{Charm, CharmTuning};

impl Charm {
    pub fn name(self) -> &'static str {
        match self {
            Self::EmberHeel => "Ember Heel",
            Self::HareFoot => "Hare's Foot",
            Self::DuelistRibbon => "Duellist's Ribbon",
            Self::MothWing => "Moth Wing",
            Self::FrostLens => "Frost Lens",
            Self::StormGlass => "Storm Glass",
            Self::RainBell => "Rain Bell",
            Self::KindFlame => "Kind Flame",
            Self::MiserWick => "Miser's Wick",
            Self::DeepWell => "Deep Well",
            Self::TallowTooth => "Tallow Tooth",
            Self::LastEmber => "Last Ember",
            Self::Whetstone => "Whetstone",
            Self::CruelHook => "Cruel Hook",
            Self::LeechStone => "Leech Stone",
            Self::StoutHeart => "Stout Heart",
            Self::BrambleKnot => "Bramble Knot",
            Self::SecondWind => "Second Wind",
            Self::LiveWire => "Live Wire",
            Self::BoundSpirit => "Bound Spirit",
        }
    }

    pub fn describe(self, all: &CharmTuning) -> String {
        let share = |fraction: f32| format!("{:.0}%", 100.0 * fraction);
        let (more, less) = (|factor: f32| share(factor - 1.0), |factor: f32| share(1.0 - factor));
        let CharmTuning { duelist_ribbon: ribbon, last_ember: ember, second_wind: wind, .. } = all;
        match self {
            Self::EmberHeel => format!("A dash deals {} to foes near it, and sets them alight", all.ember_heel.damage),
            Self::HareFoot => format!(
                "The dash is ready {} sooner, and heals {} beside a foe",
                less(all.hare_foot.cooldown),
                all.hare_foot.health
            ),
            Self::DuelistRibbon => format!("{} more damage for {} s after a dash", more(ribbon.factor), ribbon.lasts.0),
            Self::MothWing => format!("Walk {} faster", more(all.moth_wing)),
            Self::FrostLens => format!("A flare gives {} coldness, which freezes most small foes", all.frost_lens),
            Self::StormGlass => format!("A flare shocks for {}, or {} if wet", all.storm_glass, 2.0 * all.storm_glass),
            Self::RainBell => format!("A flare soaks foes. {} more damage to the wet", share(all.rain_bell)),
            Self::KindFlame => format!("A flare heals everyone in its light by {}", all.kind_flame),
            Self::MiserWick => format!("A flare burns {} less fuel", less(all.miser_wick)),
            Self::DeepWell => format!("The lantern burns {} slower", less(all.deep_well)),
            Self::TallowTooth => format!("Each kill fills {} of the lantern", share(all.tallow_tooth)),
            Self::LastEmber => format!("{} more damage below {} fuel", more(ember.factor), share(ember.below)),
            Self::Whetstone => format!("{} more damage", more(all.whetstone)),
            Self::CruelHook => format!("{} more damage to the dazed, frozen or burning", share(all.cruel_hook)),
            Self::LeechStone => format!("Each kill heals {}", all.leech_stone),
            Self::StoutHeart => format!("{} more health", more(all.stout_heart)),
            Self::BrambleKnot => format!("Whatever strikes you takes {}", all.bramble_knot),
            Self::SecondWind => {
                format!("Heals {} as you fall below {}, once in {} s", wind.health, share(wind.below), wind.cooldown.0)
            }
            Self::LiveWire => format!("Chains near you shock foes under them for {} a second", all.live_wire.damage),
            Self::BoundSpirit => format!("A spirit dashes at your foe every {} s", all.bound_spirit.period.0),
        }
    }
}
