//! Rules that are loaded from text.

mod fuzzing;
mod loading;
