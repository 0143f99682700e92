//! The system's clipboard, and the page that a link is to open.

pub use platform::{copy, page, paste, pasted};

#[cfg(not(target_arch = "wasm32"))]
mod platform {
    use std::sync::{Mutex, PoisonError};

    use arboard::Clipboard;

    /// On Linux, what is copied lasts only as long as this does.
    static OPEN: Mutex<Option<Clipboard>> = Mutex::new(None);

    fn with<T>(work: impl FnOnce(&mut Clipboard) -> Result<T, arboard::Error>) -> Result<T, String> {
        let mut open = OPEN.lock().unwrap_or_else(PoisonError::into_inner);
        let clipboard = open.take().map_or_else(Clipboard::new, Ok);
        clipboard.and_then(|clipboard| work(open.insert(clipboard))).map_err(|error| match error {
            arboard::Error::ContentNotAvailable => "the clipboard holds no text; copy a link first".into(),
            error => format!("the clipboard cannot be used ({error})"),
        })
    }

    pub fn copy(text: &str) -> Result<(), String> {
        with(|clipboard| clipboard.set_text(text))
    }

    pub fn paste() -> Result<String, String> {
        with(Clipboard::get_text)
    }

    /// What the Ctrl+V of this frame is to insert.
    pub fn pasted() -> Option<String> {
        paste().ok()
    }

    pub fn page() -> String {
        crate::scenario::link::USUAL_PAGE.into()
    }
}

/// The functions are in `web/page.js`.
#[cfg(target_arch = "wasm32")]
mod platform {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen(js_namespace = lurelightLinks)]
    extern "C" {
        #[wasm_bindgen(js_name = copy)]
        fn copy_or_show(text: &str);
        fn ask() -> Option<String>;
        pub fn pasted() -> Option<String>;
        pub fn page() -> String;
    }

    pub fn copy(text: &str) -> Result<(), String> {
        copy_or_show(text);
        Ok(())
    }

    pub fn paste() -> Result<String, String> {
        ask().ok_or("no link was given".into())
    }
}
