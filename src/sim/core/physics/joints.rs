//! Revolute joints, fed from plain `Link` components.

use bevy::prelude::*;
use bevy_rapier2d::rapier::prelude::{ImpulseJointHandle, ImpulseJointSet, RevoluteJointBuilder, RigidBodyHandle};
use serde::{Deserialize, Serialize};

use super::{Handles, Rapier};
use crate::sim::core::id::IdIndex;
use crate::sim::core::{Id, Unit};

/// A revolute joint whose pivot is the centre of another body. Neither body can rotate, so turning `anchor` swings this
/// one round the other.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub struct Link {
    pub to: Id,
    /// The pivot, from this body's centre.
    #[reflect(@Unit::Distance)]
    pub anchor: Vec2,
}

/// Rapier drops a joint with either of its bodies, so one whose body was rebuilt is made again here.
pub(super) fn sync(
    mut handles: ResMut<Handles>,
    mut rapier: Single<Rapier>,
    id_index: Res<IdIndex>,
    links: Query<(&Id, &Link)>,
) {
    let Handles { moving, joints, .. } = &mut *handles;
    let set = rapier.impulse_joints();
    let bodies_of = |id: &Id, link: &Link| Some([moving.get(link.to)?, moving.get(*id)?]);
    joints.retain(|&id, &mut handle| {
        let wanted =
            id_index.get(id).and_then(|entity| links.get(entity).ok()).and_then(|(id, link)| bodies_of(id, link));
        let is_current = wanted.is_some() && set.get(handle).map(|joint| [joint.body1(), joint.body2()]) == wanted;
        if !is_current {
            set.remove(handle, true);
        }
        is_current
    });
    for (id, link) in links.iter().sort::<&Id>() {
        if let Some(bodies) = bodies_of(id, link) {
            let handle = *joints.entry(*id).or_insert_with(|| join(set, bodies));
            turn(set, handle, link.anchor);
        }
    }
}

/// Joins a follower to the body ahead of it. The two no longer collide.
pub fn join(set: &mut ImpulseJointSet, [ahead, follower]: [RigidBodyHandle; 2]) -> ImpulseJointHandle {
    set.insert(ahead, follower, RevoluteJointBuilder::new().contacts_enabled(false), true)
}

pub fn turn(set: &mut ImpulseJointSet, handle: ImpulseJointHandle, anchor: Vec2) {
    if set.get(handle).is_some_and(|joint| joint.data.local_anchor2() != anchor)
        && let Some(joint) = set.get_mut(handle, true)
    {
        joint.data.set_local_anchor2(anchor);
    }
}
