//! Rules that are loaded from text.

mod loading;
