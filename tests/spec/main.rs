//! Rules that are loaded from text.

mod forms;
mod fuzzing;
mod loading;
