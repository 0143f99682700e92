//! What the game asks of the web page around it. The functions are in `web/page.js`, and a desktop says no to each.

pub use platform::*;

pub const IS_WEB: bool = cfg!(target_arch = "wasm32");

#[cfg(target_arch = "wasm32")]
mod platform {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen(js_namespace = lurelightPage)]
    extern "C" {
        #[wasm_bindgen(js_name = isOnHttps)]
        pub fn is_on_https() -> bool;
        #[wasm_bindgen(js_name = isATouchScreen)]
        pub fn is_a_touch_screen() -> bool;
        #[wasm_bindgen(js_name = hasNoFullScreen)]
        pub fn has_no_full_screen() -> bool;
        #[wasm_bindgen(js_name = isFullScreen)]
        pub fn is_full_screen() -> bool;
        #[wasm_bindgen(js_name = flipFullScreen)]
        pub fn flip_full_screen();
        /// What is printed on each key, as JSON. It is given once, and only by some browsers.
        #[wasm_bindgen(js_name = takeKeyLabels)]
        pub fn take_key_labels() -> Option<String>;
        /// Opens a field of the page's own, for which a phone shows its keyboard.
        #[wasm_bindgen(js_name = askForText)]
        pub fn ask_for_text(label: &str, text: &str, longest: usize, is_secret: bool);
        #[wasm_bindgen(js_name = takeText)]
        pub fn take_text() -> Option<String>;
    }
}

#[cfg(not(target_arch = "wasm32"))]
mod platform {
    pub fn is_on_https() -> bool {
        false
    }

    pub fn is_a_touch_screen() -> bool {
        false
    }

    pub fn has_no_full_screen() -> bool {
        false
    }

    pub fn is_full_screen() -> bool {
        false
    }

    pub fn flip_full_screen() {}

    pub fn take_key_labels() -> Option<String> {
        None
    }

    pub fn ask_for_text(_: &str, _: &str, _: usize, _: bool) {}

    pub fn take_text() -> Option<String> {
        None
    }
}
