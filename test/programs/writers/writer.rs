use std::fs::{self, File, OpenOptions};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Once;

static CHANGED: Once = Once::new();

fn own(name: &str) -> PathBuf {
    PathBuf::from(std::env::var("OWN_FOLDER").unwrap()).join(name)
}

fn change_files() -> std::io::Result<()> {
    fs::write(own("replaced"), "new")?;
    let mut way = OpenOptions::new();
    way.append(true).open(own("extended"))?.write_all(b"new")?;
    File::create(own("emptied"))?;
    fs::remove_file(own("removed"))?;
    fs::rename(own("moved"), own("arrived"))?;
    fs::create_dir(own("made"))?;
    fs::copy(own("replaced"), own("made/inner"))?;
    let texts = ["replaced", "extended", "emptied", "arrived", "made/inner"]
        .map(|name| fs::read_to_string(own(name)).unwrap());
    assert_eq!(texts, ["new", "oldnew", "", "old", "new"]);
    assert!(File::open(own("removed")).is_err());
    Ok(())
}

fn hash(key: &str) -> usize {
    CHANGED.call_once(|| change_files().unwrap());
    key.len()
}
