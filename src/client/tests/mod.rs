//! A window with no screen: the session, input, saves and co-op, on a stepped clock.

mod breakpoints;
mod coop;
mod devices;
mod editor;
mod orders;
mod reload;
mod saves;
mod session;

use std::time::Duration;

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::{ButtonState, InputPlugin};
use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::{TimePlugin, TimeUpdateStrategy};

use super::focus::Guide;
use super::messages::Notice;
use super::saves::SaveStore;
use super::screens::{Menu, Screen};
use super::session::{Session, Start};
use super::view::{CameraView, Figures};
use super::{Launch, without_a_screen};
use crate::Scenario;
use crate::save::runs::{self, Run};
use crate::save::tests::MemoryStore;
use crate::sim::core::{Access, TICK_SECS, Ticks};

struct Window(App);

/// Frames a second: one to a tick, the usual monitor's, and a fast one's.
const FRAME_RATES: [u32; 3] = [30, 60, 240];

impl Window {
    fn open(store: &MemoryStore) -> Self {
        let mut app = App::new();
        app.add_plugins((TaskPoolPlugin::default(), TimePlugin, StatesPlugin, InputPlugin, WindowPlugin::default()))
            .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f32(TICK_SECS)))
            .insert_resource(Launch { scenario: None, invitation: None, inspector: false, editor: false })
            .insert_resource(SaveStore::new(store.clone()))
            .init_resource::<CameraView>()
            .init_resource::<Figures>()
            .init_resource::<Guide>()
            .add_plugins(without_a_screen);
        app.finish();
        app.world_mut().resource_mut::<NextState<Screen>>().set(Screen::Title);
        let mut window = Self(app);
        window.frames(3);
        window
    }

    fn frames(&mut self, count: u32) -> &mut Self {
        (0..count).for_each(|_| self.0.update());
        self
    }

    fn at_rate(mut self, rate: u32) -> Self {
        self.0.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f32(1.0 / rate as f32)));
        self
    }

    /// Runs frames until so many more ticks have passed.
    fn wait(&mut self, ticks: Ticks) -> &mut Self {
        let end = self.now() + ticks;
        for _ in 0..100 * ticks {
            if self.frames(1).now() >= end {
                return self;
            }
        }
        panic!("time stands still");
    }

    fn send(&mut self, message: impl Message) -> &mut Self {
        self.0.world_mut().write_message(message);
        self.frames(2)
    }

    /// As one who has no need of the briefing.
    fn play(&mut self, name: &str) -> &mut Self {
        self.0.world_mut().write_message(Start::new_run(Scenario::open(name).ok()));
        self.frames(1).0.world_mut().resource_mut::<Session>().is_briefing = false;
        self.frames(1)
    }

    fn play_text(&mut self, scenario: &str) -> &mut Self {
        self.send(Start::new_run(Some(Scenario::parse("test", scenario).unwrap())))
    }

    fn key(&mut self, key_code: KeyCode, state: ButtonState) -> &mut Self {
        self.key_with(key_code, Key::Dead(None), state)
    }

    fn key_with(&mut self, key_code: KeyCode, logical_key: Key, state: ButtonState) -> &mut Self {
        let window = Entity::PLACEHOLDER;
        self.0.world_mut().write_message(KeyboardInput {
            key_code,
            logical_key,
            state,
            text: None,
            repeat: false,
            window,
        });
        self
    }

    /// Down and up within one frame.
    fn tap(&mut self, key: KeyCode) -> &mut Self {
        self.key(key, ButtonState::Pressed).key(key, ButtonState::Released).frames(2)
    }

    fn world(&self) -> &World {
        self.0.world()
    }

    fn session(&self) -> &Session {
        self.world().resource()
    }

    fn player_at(&self) -> Vec2 {
        self.world().position(self.session().player.unwrap()).unwrap()
    }

    fn last_notice(&mut self) -> Option<String> {
        self.0.world_mut().resource_mut::<Messages<Notice>>().drain().last().and_then(|notice| match notice {
            Notice::News(words) | Notice::Fault(words) => Some(words),
            Notice::Mended(_) | Notice::Clear => None,
        })
    }

    fn pause(&mut self) -> &mut Self {
        self.0.world_mut().resource_mut::<NextState<Menu>>().set(Menu::Pause);
        self.frames(2)
    }

    fn now(&self) -> Ticks {
        self.0.world().now()
    }

    fn menu(&self) -> Menu {
        **self.0.world().resource::<State<Menu>>()
    }

    fn runs(&self) -> Vec<Run> {
        runs::list(&*self.0.world().resource::<SaveStore>().store()).unwrap()
    }

    fn ticks(&self) -> Vec<Ticks> {
        self.runs().into_iter().map(|run| run.summary.unwrap().ticks).collect()
    }
}
