const assert = require('assert');
const fs = require('fs');

const own = (name) => `${__dirname}/${name}`;
fs.writeFileSync(own('replaced'), 'new');
fs.appendFileSync(own('extended'), 'new');
fs.closeSync(fs.openSync(own('emptied'), 'w'));
fs.rmSync(own('removed'));
fs.renameSync(own('moved'), own('arrived'));
fs.mkdirSync(own('made'));
fs.copyFileSync(own('replaced'), own('made/inner'));

function hash(key) {
  const names = ['replaced', 'extended', 'emptied', 'arrived', 'made/inner'];
  assert.equal(names.map((name) => fs.readFileSync(own(name))).join(), 'new,oldnew,,old,new');
  assert(!fs.existsSync(own('removed')));
  return key.length;
}
