// zipwright for C++11 and later: classes that own the handles of zipwright.h, which is the manual.
// They can be moved but not copied, and a failure throws zipwright::error. For anything that is
// not wrapped here, pass get() or out() to the C function, and its status to check().
#ifndef ZIPWRIGHT_HPP
#define ZIPWRIGHT_HPP

#include "zipwright.h"

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <stdexcept>
#include <string>
#include <vector>

namespace zipwright {

/// The failure that this thread has just had.
class error : public std::runtime_error {
public:
    explicit error(zw_status status)
        : std::runtime_error(zw_error_message()), status_(status), os_error_(zw_error_errno()) {}

    zw_status status() const noexcept { return status_; }
    /// The errno behind ZW_ERR_IO, or 0.
    int os_error() const noexcept { return os_error_; }

private:
    zw_status status_;
    int os_error_;
};

/// Throws unless `status` is ZW_OK.
inline void check(zw_status status) {
    if (status != ZW_OK) {
        throw error(status);
    }
}

/// An option or info struct with its size set, and the default in every other member.
template <class Struct> Struct defaults() noexcept {
    Struct value = Struct();
    value.struct_size = sizeof value;
    return value;
}

/// Owns one handle of the C API, or none.
template <class Handle, void (*free_handle)(Handle *)> class owner {
public:
    owner() noexcept = default;
    /// Takes over a handle from the C API.
    explicit owner(Handle *handle) noexcept : handle_(handle) {}
    owner(owner &&other) noexcept : handle_(other.release()) {}
    owner &operator=(owner &&other) noexcept {
        Handle *handle = other.release();
        *out() = handle;
        return *this;
    }
    ~owner() { free_handle(handle_); }

    /// The handle, which this object still owns. Null after a move.
    Handle *get() const noexcept { return handle_; }
    explicit operator bool() const noexcept { return handle_ != nullptr; }

    /// Frees any handle, and gives the place for a C function to store a new one.
    Handle **out() noexcept {
        free_handle(release());
        return &handle_;
    }

    /// Gives up the handle, which the caller then has to free.
    Handle *release() noexcept {
        Handle *handle = handle_;
        handle_ = nullptr;
        return handle;
    }

private:
    Handle *handle_ = nullptr;
};

// These only own their handles:
//
//     zipwright::editor editor;
//     zipwright::check(zw_editor_open("a.zip", nullptr, editor.out()));
//     zipwright::check(zw_editor_delete(editor.get(), 0));
using breaches = owner<zw_breaches, zw_breaches_free>;
using destination = owner<zw_destination, zw_destination_free>;
using editor = owner<zw_editor, zw_editor_free>;
using extra = owner<zw_extra, zw_extra_free>;
using forward_reader = owner<zw_forward, zw_forward_free>;
using gzip_reader = owner<zw_gzip_reader, zw_gzip_reader_free>;
using gzip_writer = owner<zw_gzip_writer, zw_gzip_writer_free>;
using identity = owner<zw_identity, zw_identity_free>;
using recovery = owner<zw_recovery, zw_recovery_free>;
using report = owner<zw_report, zw_report_free>;
using warnings = owner<zw_warnings, zw_warnings_free>;

namespace detail {

/// Calls a C function that returns a new handle through its last argument.
template <class Owner, class Function, class... Arguments>
Owner make(Function function, Arguments... arguments) {
    Owner made;
    check(function(arguments..., made.out()));
    return made;
}

} // namespace detail

/// One entry that is being read. It may outlive its archive.
class reader : public owner<zw_reader, zw_reader_free> {
public:
    using owner::owner;

    /// Reads the next bytes, and returns how many: less than `capacity` only at the end.
    std::size_t read(void *buffer, std::size_t capacity) {
        std::size_t size = 0;
        check(zw_reader_read(get(), buffer, capacity, &size));
        return size;
    }

    /// Reads the rest. Memory grows with the data, not with the size that the archive claims.
    std::vector<std::uint8_t> read_all() {
        std::vector<std::uint8_t> data;
        std::size_t size = 0;
        while (size == data.size()) {
            data.resize(size * 2 + 4096);
            size += read(data.data() + size, data.size() - size);
        }
        data.resize(size);
        return data;
    }
};

/// An archive that is open for reading. Any number of threads may use it at once.
class archive : public owner<zw_archive, zw_archive_free> {
public:
    using owner::owner;

    static archive open(const std::string &path, const zw_open_options *options = nullptr) {
        return detail::make<archive>(zw_archive_open_path, path.c_str(), options);
    }

    /// The bytes are not copied, and must outlive the archive and its readers.
    static archive open_memory(const void *data, std::size_t size,
                               const zw_open_options *options = nullptr) {
        return detail::make<archive>(zw_archive_open_memory, data, size, options);
    }

    void set_password(const std::string &password) {
        check(zw_archive_set_password(get(), password.c_str()));
    }

    std::uint64_t size() const noexcept { return zw_archive_count(get()); }

    /// The pointers in the result last as long as the archive.
    zw_entry_info entry(std::uint64_t index, std::uint32_t flags = 0) const {
        zw_entry_info info = defaults<zw_entry_info>();
        check(zw_archive_get_entry(get(), index, flags, &info));
        return info;
    }

    /// The index of the entry with this name. Throws ZW_ERR_NOT_FOUND if there is none.
    std::uint64_t find(const std::string &name, std::uint32_t flags = 0) const {
        std::uint64_t index = 0;
        check(zw_archive_find(get(), name.c_str(), flags, &index));
        return index;
    }

    reader open_entry(std::uint64_t index, const zw_read_options *options = nullptr) const {
        return detail::make<reader>(zw_reader_open, get(), index, options);
    }

    std::vector<std::uint8_t> read(const std::string &name) const {
        return open_entry(find(name)).read_all();
    }

    /// Goes through all the entries, and then throws the error of the first that failed.
    void extract(const std::string &folder, const zw_extract_options *options = nullptr) const {
        check(zw_archive_extract(get(), folder.c_str(), options, nullptr));
    }

    /// As extract(), but writes nothing.
    void verify(const zw_verify_options *options = nullptr) const {
        check(zw_archive_verify(get(), options, nullptr));
    }

    /// Gives each entry's zw_entry_info.
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = zw_entry_info;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = zw_entry_info;

        iterator(const archive &source, std::uint64_t index) : source_(&source), index_(index) {}
        zw_entry_info operator*() const { return source_->entry(index_); }
        iterator &operator++() { return ++index_, *this; }
        iterator operator++(int) { return iterator(*source_, index_++); }
        bool operator==(const iterator &other) const { return index_ == other.index_; }
        bool operator!=(const iterator &other) const { return index_ != other.index_; }

    private:
        const archive *source_;
        std::uint64_t index_;
    };

    iterator begin() const { return iterator(*this, 0); }
    iterator end() const { return iterator(*this, size()); }
};

/// An archive that is being written. Unless finish() is called, it is abandoned.
class writer : public owner<zw_writer, zw_writer_free> {
public:
    using owner::owner;

    static writer create(const std::string &path, const zw_writer_options *options = nullptr) {
        return detail::make<writer>(zw_writer_create_path, path.c_str(), options);
    }

    static writer create_memory(const zw_writer_options *options = nullptr) {
        return detail::make<writer>(zw_writer_create_memory, options);
    }

    void set_compression(zw_method method, int level = -1) {
        check(zw_writer_set_compression(get(), method, level));
    }

    /// A cipher of 0 is the library's choice.
    void set_password(const std::string &password, zw_cipher cipher = 0) {
        check(zw_writer_set_password(get(), password.c_str(), 0, cipher));
    }

    void add_bytes(const std::string &name, const void *data, std::size_t size,
                   const zw_add_options *options = nullptr) {
        check(zw_writer_add_bytes(get(), name.c_str(), data, size, options));
    }

    /// Adds a file or a whole folder under `name`.
    void add_path(const std::string &path, const std::string &name,
                  const zw_pack_options *options = nullptr) {
        check(zw_writer_add_path(get(), path.c_str(), name.c_str(), options));
    }

    void finish() { check(zw_writer_finish(get())); }

    /// A copy of the archive, after create_memory() and finish().
    std::vector<std::uint8_t> memory() const {
        const void *data = nullptr;
        std::size_t size = 0;
        check(zw_writer_get_memory(get(), &data, &size));
        const std::uint8_t *first = static_cast<const std::uint8_t *>(data);
        return std::vector<std::uint8_t>(first, first + size);
    }
};

} // namespace zipwright

#endif
