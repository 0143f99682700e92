//! A host with no window and no player of its own.

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::TimePlugin;

use super::host::{self, Host, Terms};
use crate::save::Save;
use crate::scenario::{self, Scenario};
use crate::sim::core::step;

pub struct Server {
    pub app: App,
    scenario: Scenario,
    /// What another go starts.
    fresh: Scenario,
}

/// What the next update does, between hearing the guests and sending to them.
#[derive(Resource, Default)]
struct Due(Option<fn(&mut World)>);

/// The rules and the network, and nothing else.
pub fn bare_app() -> App {
    let mut app = App::new();
    let pools = TaskPoolPlugin { task_pool_options: TaskPoolOptions::with_num_threads(1) };
    app.add_plugins((pools, TimePlugin, StatesPlugin, crate::save::plugin, super::plugin));
    // Only replicon's replication and the dropping of old messages go by it.
    app.insert_resource(Time::<Fixed>::from_hz(2.0));
    app.finish();
    app.cleanup();
    // Each has too little to do to be worth handing between threads.
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    app
}

impl Server {
    /// The error says why it cannot listen.
    pub fn open(scenario: Scenario, fresh: Scenario, terms: Terms) -> Result<Self, String> {
        let mut app = bare_app();
        app.init_resource::<Due>().add_systems(Update, run_due_tick);
        host::open(app.world_mut(), terms)?;
        let mut server = Self { app, scenario, fresh };
        server.begin();
        Ok(server)
    }

    fn begin(&mut self) {
        scenario::stage(self.app.world_mut(), &self.scenario);
        host::convene(self.app.world_mut(), &self.scenario, None);
    }

    /// Runs one tick. With nobody there, the world waits.
    pub fn step(&mut self) {
        self.step_by(step);
    }

    pub fn step_by(&mut self, tick: fn(&mut World)) {
        self.app.insert_resource(Due(Some(tick)));
        self.attend();
    }

    /// Hears and answers the guests, with no tick.
    pub fn attend(&mut self) {
        self.app.update();
        if self.host().is_some_and(|host| host.wants_another_go && host.is_open()) {
            self.scenario = self.fresh.clone();
            self.begin();
        }
    }

    /// `None` once it has closed, and the last guest has gone.
    pub fn host(&self) -> Option<&Host> {
        self.app.world().get_resource()
    }

    pub fn take_log(&mut self) -> Vec<String> {
        self.app.world_mut().get_resource_mut::<Host>().map_or(Vec::new(), |mut host| std::mem::take(&mut host.log))
    }

    pub fn save(&self) -> Save {
        Save::of(self.app.world(), self.scenario.heading())
    }

    pub fn close(&mut self) {
        host::close(self.app.world_mut(), "The server has stopped. Your place is kept.");
    }
}

fn run_due_tick(world: &mut World) {
    let is_watched = world.get_resource::<Host>().is_some_and(|host| host.guests() > 0);
    if let Some(tick) = world.resource_mut::<Due>().0.take().filter(|_| is_watched) {
        host::around(world, tick);
    }
}
