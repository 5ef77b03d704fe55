/* workbook PATH: an ordinary libxlsxwriter program. */
#include <xlsxwriter.h>

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    lxw_workbook *workbook = workbook_new(argv[1]);
    lxw_worksheet *sheet = workbook_add_worksheet(workbook, "Squares");
    workbook_set_properties(workbook, &(lxw_doc_properties){.created = 1000000000});
    worksheet_write_string(sheet, 0, 1, "A heading", NULL);
    for (lxw_row_t row = 0; row < 20000; row++)
        worksheet_write_number(sheet, row, 0, row * row, NULL);
    return workbook_close(workbook);
}
