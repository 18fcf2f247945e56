//! The swarm profile.
