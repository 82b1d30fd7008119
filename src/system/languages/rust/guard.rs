// Sends a program's writes to the temporary folder: the one above the program's own. A file outside it is
// copied in when it is first changed, and from then on the program reads that copy too. guard.ts puts in the calls.

use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs};

static CHANGED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn root() -> PathBuf {
    whole(&env::current_exe().unwrap().join("../.."))
}

fn whole(path: &Path) -> PathBuf {
    let mut whole = PathBuf::new();
    for part in env::current_dir().unwrap_or_default().join(path).components() {
        if part == Component::ParentDir { whole.pop(); } else { whole.push(part); }
    }
    whole
}

fn copy_of(path: &Path) -> PathBuf {
    root().join("outside").join(path.to_string_lossy().replace(':', "_").trim_start_matches(&['/', '\\'][..]))
}

pub fn read(path: impl AsRef<Path>) -> PathBuf {
    let name = whole(path.as_ref());
    if CHANGED.lock().unwrap().contains(&name) { copy_of(&name) } else { path.as_ref().into() }
}

pub fn changed(path: impl AsRef<Path>) -> PathBuf {
    let name = whole(path.as_ref());
    if name.starts_with(root()) || (name.starts_with("/dev") && !name.starts_with("/dev/shm")) {
        return path.as_ref().into();
    }
    let (copy, mut changed) = (copy_of(&name), CHANGED.lock().unwrap());
    if !changed.contains(&name) {
        // An earlier run may have left one.
        if !name.is_dir() {
            let _ = fs::remove_file(&copy).or_else(|_| fs::remove_dir_all(&copy));
        }
        let _ = fs::create_dir_all(if name.is_dir() { &copy } else { copy.parent().unwrap() });
        let _ = fs::copy(&name, &copy);
        changed.push(name);
    }
    copy
}
