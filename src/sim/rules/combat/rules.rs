//! Who may fight whom, for the server and the replica alike. Every "no" names its rule.

use super::profile::{Facts, Profile};
use crate::sim::core::{Id, Refusal, Tags};

pub type Verdict = Result<(), Refusal>;

pub fn refuse_if(condition: bool, refusal: Refusal) -> Verdict {
    if condition { Err(refusal) } else { Ok(()) }
}

pub fn refuse_tags(target: &Profile, forbidden: Tags) -> Verdict {
    refuse_if(target.is(forbidden), Refusal::Tagged(target.tags & forbidden))
}

/// An attacker and its target, ready to be asked about.
pub struct Pair<'a, F> {
    pub facts: &'a F,
    pub me: Profile,
    pub it: Profile,
}

impl<'a, F: Facts> Pair<'a, F> {
    pub fn of(facts: &'a F, attacker: Id, target: Id) -> Result<Self, Refusal> {
        let (me, it) = facts.profile(attacker).zip(facts.profile(target)).ok_or(Refusal::Gone)?;
        Ok(Self { facts, me, it })
    }

    pub fn distance(&self) -> f32 {
        self.me.distance(&self.it)
    }

    pub fn reach(&self) -> f32 {
        self.me.reach(&self.it)
    }

    /// Whether the attack would put out a fire, or start one from afar.
    pub fn is_fire_job(&self) -> bool {
        let Self { me, it, .. } = self;
        it.is(Tags::FIRE | Tags::SMOLDER) && (me.is(Tags::EXTINGUISHER) || me.wields(Tags::EXTINGUISHER))
            || me.wields(Tags::RANGEDLIGHTER) && it.is(Tags::CANLIGHT) && !it.is(Tags::FIRE | Tags::BURNT)
    }

    /// Whether it may be held as a target at all.
    pub fn valid(&self) -> Verdict {
        let Self { me, it, facts } = self;
        let height = it.at.ok_or(Refusal::Gone)?.z;
        refuse_if(me.id == it.id, Refusal::Oneself)?;
        if self.is_fire_job() {
            return Ok(());
        }
        refuse_if(!it.is_fighter || !it.is_alive, Refusal::NotALivingFighter)?;
        let mut forbidden = Tags::SPAWNPROTECTION;
        forbidden.set(Tags::SHADOW, !me.is(Tags::PLAYER | Tags::CRAZY));
        forbidden.set(Tags::PLAYERGHOST, !me.is(Tags::INSANE | Tags::CRAZY));
        refuse_tags(it, forbidden)?;
        refuse_fellow_player(*facts, me, it)?;
        refuse_if(height > me.attack_range, Refusal::TooHigh)
    }

    /// Whether a blow could land on it now.
    pub fn attackable(&self) -> Verdict {
        attackable(self.facts, Some(&self.me), &self.it)
    }

    /// Whether it may be chosen as a target now.
    pub fn targetable(&self) -> Verdict {
        let Self { me, it, .. } = self;
        self.valid()?;
        if it.is_fighter {
            self.attackable()?;
        }
        refuse_tags(it, Tags::INLIMBO | Tags::NOTARGET | Tags::DEBUGNOATTACK | Tags::INVISIBLE)?;
        refuse_if(me.is_panicking, Refusal::Panicking)?;
        refuse_if(me.mount.contains(Tags::PEACEFULMOUNT) && !me.has_ranged_weapon(), Refusal::PeacefulMount)
    }
}

fn refuse_fellow_player(facts: &impl Facts, me: &Profile, it: &Profile) -> Verdict {
    refuse_if(
        me.is(Tags::PLAYER) && it.is(Tags::PLAYER) && !facts.is_pvp() && !me.wields(Tags::PROPWEAPON),
        Refusal::NoPvp,
    )
}

/// With no attacker, the blow is a blast.
pub fn attackable(facts: &impl Facts, attacker: Option<&Profile>, it: &Profile) -> Verdict {
    refuse_tags(it, Tags::PLAYERGHOST | Tags::FLIGHT | Tags::NOATTACK | Tags::INVISIBLE)?;
    let is_shadow = it.is(Tags::SHADOWCREATURE | Tags::NIGHTMARECREATURE);
    let Some(me) = attacker else {
        let is_fighting = it.target.is_some() && it.is(Tags::HOSTILE);
        return refuse_if(is_shadow && it.is_mobile && !is_fighting, Refusal::Shadow);
    };

    if me.is(Tags::PLAYER) {
        refuse_tags(it, Tags::NOPLAYERTARGET)?;
    }
    refuse_fellow_player(facts, me, it)?;
    if it.is(Tags::PLAYER) && facts.is_player(me.leader) {
        let is_provoked = me.target == Some(it.id) || it.target == Some(me.id) || it.target == me.leader;
        refuse_if(!is_provoked && !me.is(Tags::ALWAYSHOSTILE), Refusal::FollowerOfAPlayer)?;
    }
    let shows_itself = it.target.is_some_and(|target| target == me.id || it.is(Tags::HOSTILE));
    refuse_if(is_shadow && !shows_itself && !me.is(Tags::INSANE | Tags::CRAZY), Refusal::Shadow)
}

/// Whether a blast or a missile, which has no attacker to ask about, could hurt it.
pub fn can_be_blasted(facts: &impl Facts, id: Id) -> bool {
    let is_open = |it: Profile| {
        it.is_fighter && it.is_alive && !it.is(Tags::SPAWNPROTECTION) && attackable(facts, None, &it).is_ok()
    };
    facts.profile(id).is_some_and(is_open)
}

pub fn valid(facts: &impl Facts, attacker: Id, target: Id) -> Verdict {
    Pair::of(facts, attacker, target)?.valid()
}

pub fn targetable(facts: &impl Facts, attacker: Id, target: Id) -> Verdict {
    Pair::of(facts, attacker, target)?.targetable()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;

    #[test]
    fn a_blast_reaches_a_mobile_shadow_only_while_it_is_hostile_to_a_target() {
        let mut simulation = Simulation::of("spawn = [{ kind = 'shadow_dummy' }]");
        let world = &*simulation.world_mut();
        for (is_mobile, target, is_hostile, is_reached) in [
            (false, None, false, true),
            (true, None, true, false),
            (true, Some(Id(2)), false, false),
            (true, Some(Id(2)), true, true),
        ] {
            let mut shadow = Profile { is_mobile, target, ..world.profile(Id(1)).unwrap() };
            shadow.tags.set(Tags::HOSTILE, is_hostile);
            assert_eq!(attackable(world, None, &shadow).is_ok(), is_reached);
        }
    }
}
