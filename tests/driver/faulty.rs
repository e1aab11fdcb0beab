//! A Vulkan driver that passes all on to lavapipe, but loses the device at one submit. `mod.rs` compiles it.
//!
//! While the file that `LOSE_DEVICE` names exists, it holds how many more submits succeed. The loss removes it.

use std::ffi::{CStr, c_char, c_void};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{env, fs, mem};

type Lookup = extern "C" fn(usize, *const c_char) -> usize;
type Submit = extern "C" fn(usize, u32, usize, u64) -> i32;

const DEVICE_LOST: i32 = -4;

static DEVICE_LOOKUP: AtomicUsize = AtomicUsize::new(0);
static SUBMIT: AtomicUsize = AtomicUsize::new(0);

unsafe extern "C" {
    fn dlopen(name: *const c_char, flags: i32) -> *mut c_void;
    fn dlsym(library: *mut c_void, name: *const c_char) -> usize;
}

fn of_lavapipe(name: &CStr) -> usize {
    // SAFETY: both strings end in a zero. Loading a library twice gives the same handle.
    unsafe { dlsym(dlopen(c"libvulkan_lvp.so".as_ptr(), 2), name.as_ptr()) }
}

/// Looks a function up in lavapipe, and stands in for the two that lead to a submit.
fn intercept(lookup: usize, handle: usize, name: *const c_char) -> usize {
    // SAFETY: `lookup` is one of Vulkan's two functions of this type, and the loader passes a C string.
    let (found, name) = unsafe { (mem::transmute::<usize, Lookup>(lookup)(handle, name), CStr::from_ptr(name)) };
    let (slot, own) = match name.to_bytes() {
        b"vkGetDeviceProcAddr" if found != 0 => (&DEVICE_LOOKUP, device_lookup as Lookup as usize),
        b"vkQueueSubmit" if found != 0 => (&SUBMIT, submit as Submit as usize),
        _ => return found,
    };
    slot.store(found, SeqCst);
    own
}

#[unsafe(no_mangle)]
extern "C" fn vk_icdNegotiateLoaderICDInterfaceVersion(version: *mut u32) -> i32 {
    let negotiate = of_lavapipe(c"vk_icdNegotiateLoaderICDInterfaceVersion");
    // SAFETY: it is the function of this name.
    unsafe { mem::transmute::<usize, extern "C" fn(*mut u32) -> i32>(negotiate)(version) }
}

#[unsafe(no_mangle)]
extern "C" fn vk_icdGetInstanceProcAddr(instance: usize, name: *const c_char) -> usize {
    intercept(of_lavapipe(c"vk_icdGetInstanceProcAddr"), instance, name)
}

extern "C" fn device_lookup(device: usize, name: *const c_char) -> usize {
    intercept(DEVICE_LOOKUP.load(SeqCst), device, name)
}

extern "C" fn submit(queue: usize, count: u32, submits: usize, fence: u64) -> i32 {
    let path = env::var_os("LOSE_DEVICE").unwrap_or_default();
    match fs::read_to_string(&path).ok().and_then(|text| text.parse::<u32>().ok()) {
        Some(0) if fs::remove_file(&path).is_ok() => return DEVICE_LOST,
        Some(left) => _ = fs::write(&path, left.saturating_sub(1).to_string()),
        None => {}
    }
    // SAFETY: lavapipe gave it as `vkQueueSubmit`.
    unsafe { mem::transmute::<usize, Submit>(SUBMIT.load(SeqCst))(queue, count, submits, fence) }
}
