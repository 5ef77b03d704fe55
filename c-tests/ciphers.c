/* Ciphers, identities and encrypted directories. */
#include "driver.h"

#include <errno.h>

#define IDENTITY "../certificate/identity.p12"
#define FOR_RECIPIENT "../certificate/recipient.zip"

/* What the identity's RSA key unwraps in that archive. */
static const uint8_t master_key[] = {
    0xab, 0x64, 0x11, 0xb8, 0x04, 0x52, 0xea, 0xa2, 0x6c, 0x6d, 0x5b, 0x5b,
    0x19, 0x45, 0x76, 0xb6, 0x1d, 0x42, 0x4a, 0xa9, 0x71, 0x6c, 0x8d, 0x3d,
};

static void every_cipher_that_can_be_written_reads_back(void) {
    bytes table = original("TABLE.DAT");
    for (zw_cipher cipher = ZW_CIPHER_ZIPCRYPTO; cipher <= ZW_CIPHER_UNKNOWN; cipher++) {
        trying(zw_cipher_name(cipher));
        CHECK(zw_cipher_can_read(cipher) == (cipher < ZW_CIPHER_UNKNOWN));
        CHECK(zw_cipher_can_write(cipher) == (cipher < ZW_CIPHER_PKWARE_DES));
        if (!zw_cipher_can_write(cipher)) {
            continue;
        }
        zw_writer *writer;
        remove(scratch("one.zip"));
        OK(zw_writer_create_path(scratch("one.zip"), NULL, &writer));
        OK(zw_writer_set_password(writer, "secret", 0, cipher));
        OK(zw_writer_add_bytes(writer, "table", table.data, table.size, NULL));
        OK(zw_writer_finish(writer));
        zw_writer_free(writer);

        zw_archive *archive = open_bytes(load(scratch("one.zip")));
        CHECK(entry_named(archive, "table").cipher == cipher);
        EXPECT(ZW_ERR_PASSWORD_NEEDED, read_entry(archive, "table", NULL, table));
        OK(zw_archive_set_password(archive, "secret"));
        OK(read_entry(archive, "table", NULL, table));
        zw_archive_free(archive);
    }
}

/* Frees the identity as soon as the archive has it. */
static zw_status open_as(zw_identity *identity, zw_archive **archive) {
    zw_open_options options = {.struct_size = sizeof options, .identity = identity};
    zw_status status = zw_archive_open_path(reference(FOR_RECIPIENT), &options, archive);
    zw_identity_free(identity);
    return status;
}

static zw_status read_letter(const zw_archive *archive) {
    return read_entry(archive, "letter.txt", NULL, (bytes){(uint8_t *)"contents", 8});
}

static void an_identity_opens_an_encrypted_directory(void) {
    zw_identity *identity;
    zw_archive *archive;
    EXPECT(ZW_ERR_IDENTITY_NEEDED, open_as(NULL, &archive));
    EXPECT(ZW_ERR_PASSWORD_NEEDED, zw_identity_open_path(reference(IDENTITY), NULL, &identity));
    EXPECT(ZW_ERR_WRONG_PASSWORD, zw_identity_open_path(reference(IDENTITY), "no", &identity));
    INVALID(zw_identity_open_memory("junk", 4, NULL, &identity));
    OK(zw_identity_open_path(reference(IDENTITY), "secret", &identity));
    OK(open_as(identity, &archive));
    OK(read_letter(archive));

    zw_archive_info info = {.struct_size = sizeof info};
    OK(zw_archive_get_info(archive, &info));
    CHECK(info.directory_method == ZW_METHOD_DEFLATE);
    CHECK(info.directory_cipher == ZW_CIPHER_PKWARE_AES256);

    OK(zw_archive_set_identity(archive, NULL));
    EXPECT(ZW_ERR_IDENTITY_NEEDED, read_letter(archive));
    bytes file = load(reference(IDENTITY));
    OK(zw_identity_open_memory(file.data, file.size, "secret", &identity));
    OK(zw_archive_set_identity(archive, identity));
    zw_identity_free(identity);
    OK(read_letter(archive));
    zw_archive_free(archive);
}

typedef struct {
    int64_t answer;
    int offers, releases;
} card;

static int64_t unwrap(void *context, const zw_wrapped_key *wrapped, uint8_t *key, size_t capacity) {
    card *held = context;
    held->offers++;
    CHECK(wrapped->padding == ZW_KEY_PADDING_PKCS1 && wrapped->key_hash_size == 20);
    CHECK(capacity >= wrapped->ciphertext_size);
    /* The first recipient is a stranger with a shorter key. */
    if (wrapped->ciphertext_size != 256) {
        return 0;
    }
    memcpy(key, master_key, sizeof master_key);
    return held->answer;
}

static void release(void *context) { ((card *)context)->releases++; }

static void a_callback_unwraps_the_key_once(void) {
    const struct {
        int64_t answer;
        zw_status status;
    } rows[] = {{sizeof master_key, ZW_OK}, {0, ZW_ERR_WRONG_IDENTITY}, {-ENODEV, ZW_ERR_IO}};
    zw_identity *identity;
    for (size_t i = 0; i < COUNT(rows); i++) {
        card held = {.answer = rows[i].answer};
        zw_archive *archive;
        OK(zw_identity_open_callback(unwrap, &held, release, &identity));
        EXPECT(rows[i].status, open_as(identity, &archive));
        if (archive != NULL) {
            OK(read_letter(archive));
            CHECK(held.releases == 0);
        }
        zw_archive_free(archive);
        CHECK(held.offers == 2 && held.releases == 1);
    }
    card unused = {0};
    INVALID(zw_identity_open_callback(NULL, &unused, release, &identity));
    CHECK(unused.releases == 1);
}

const test_case cipher_cases[] = {
    CASE(every_cipher_that_can_be_written_reads_back),
    CASE(an_identity_opens_an_encrypted_directory),
    CASE(a_callback_unwraps_the_key_once),
    END_OF_CASES,
};
