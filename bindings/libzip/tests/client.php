<?php
// client.php            makes, changes and reads an archive with ZipArchive
// client.php ARCHIVE    prints NOTICE.TXT of that archive

$zip = new ZipArchive();
if ($argc > 1) {
    $zip->open($argv[1], ZipArchive::RDONLY);
    $notice = $zip->getFromName('NOTICE.TXT');
    echo $notice === false ? $zip->getStatusString() : $notice;
    exit($notice === false ? 1 : 0);
}

var_dump($zip->open('absent.zip'), $zip->open('php.zip', ZipArchive::CREATE));
$zip->addFromString('größe.txt', str_repeat('text ', 1000));
$zip->addFromString('locked', str_repeat('hidden ', 100));
$zip->addFromString('doomed', 'x');
$zip->addFile('in/originals/LEDGER.TXT', 'folder/ledger');
$zip->addEmptyDir('hollow');
$zip->setEncryptionName('locked', ZipArchive::EM_AES_256, 'secret');
$zip->setCompressionName('folder/ledger', ZipArchive::CM_BZIP2);
$zip->setArchiveComment('made by PHP');
$zip->registerProgressCallback(0.1, function ($done) use (&$last) { $last = $done; });
var_dump($zip->close(), $last > 0.8);

var_dump($zip->open('php.zip', ZipArchive::CHECKCONS));
var_dump($zip->deleteName('doomed'), $zip->renameName('größe.txt', 'size.txt'));
var_dump($zip->renameName('locked', 'size.txt'), $zip->getStatusString());
var_dump($zip->setCommentName('locked', 'a note'), $zip->close());

$zip->open('php.zip');
var_dump($zip->getFromName('locked'), $zip->status, $zip->comment, $zip->setPassword('secret'));
for ($index = 0; $index < $zip->numFiles; $index++) {
    $stat = $zip->statIndex($index);
    unset($stat['mtime'], $stat['comp_size']);
    var_dump($stat, md5($zip->getFromIndex($index)), $zip->getCommentIndex($index));
}
var_dump($zip->extractTo('out'), md5_file('out/folder/ledger'));
var_dump(md5(file_get_contents('zip://php.zip#size.txt')));
