"""Writes the files in this folder with SciPy, h5py and openpyxl, as independent writers of each format.

Unless a comment says otherwise, an array holds 1, 2, 3, ... row by row.
"""
import datetime
import struct

import h5py
import numpy as np
import openpyxl
import scipy.io
import scipy.sparse


def counting(*shape):
    return np.arange(1.0, np.prod(shape) + 1).reshape(shape)


def tall_chunks():
    x = counting(5, 14)
    with h5py.File("tall-chunks.h5", "w") as f:
        f.create_dataset("columns", data=x, chunks=(5, 1), maxshape=(5, None))
        f.create_dataset("ragged", data=x.astype("f4"), chunks=(4, 3), compression="gzip")
        f.create_dataset("three_axes", data=x.reshape(5, 1, 14), chunks=(3, 2, 2), maxshape=(5, 4, None))
        f.create_dataset("shrunk", data=np.pad(x, ((0, 7), (0, 6))), chunks=(6, 4), maxshape=(None, None)).resize((5, 14))


def layouts(libver):
    x = counting(5, 14)
    with h5py.File(f"layouts-{libver}.h5", "w", libver=libver, userblock_size=1024) as f:
        f.attrs["opaque"] = np.void(b"12")
        f["plain"] = x
        for name, maxshape in dict(columns=(5, None), rows=(None, 20), both=(None, None), bounded=(9, 30)).items():
            f.create_dataset("grows_" + name, data=x, chunks=(2, 3), maxshape=maxshape)
        f.create_dataset("gzip", data=x, chunks=(2, 5), maxshape=(5, None), compression="gzip", shuffle=True, fletcher32=True)
        f.create_dataset("lzf", data=x.astype("u1"), chunks=(1, 5), compression="lzf", shuffle=True)
        f.create_dataset("super_blocks", data=x.astype("u1"), chunks=(1, 1), maxshape=(9 * 5, None))
        f.create_dataset("pages", data=x.astype("u1"), chunks=(1, 1), maxshape=(5, 220))
        f["half"], f["big_endian"] = x.astype("f2"), x.astype(">i2")
        f["type"] = np.dtype("f4")
        f.create_dataset("named_type", data=x, dtype=f["type"])
        f["group/inner"] = x
        f["soft"] = h5py.SoftLink("/group/inner")
        records = np.zeros(x.shape, [("label", "S3"), ("value", "f8")])
        records["value"] = x
        f["records"] = records
        # Only the entries 2 and 11 are written.
        f.create_dataset("holes", (12,), "f8", chunks=(1,), maxshape=(None,), fillvalue=-7)[[2, 11]] = [1, 2]
        f.create_dataset("unwritten", (2,), "i4", fillvalue=-7)
        f["flags"] = np.array([True, False])
        f["huge"] = np.array([2**63], "u8")
        f["clock"] = np.arange(14.0)
        f["clock"].attrs["units"] = "ms"
        f.create_dataset("scaled", data=x, scaleoffset=2)
        f["long"] = x.astype(np.longdouble)
        f["elsewhere"] = h5py.ExternalLink("other.h5", "/x")
        virtual = h5py.VirtualLayout(x.shape, "f8")
        virtual[...] = h5py.VirtualSource(".", "plain", x.shape)
        f.create_virtual_dataset("virtual", virtual)


def structs():
    """One run as dSPACE and Simulink lay it out, in level 5 and in 7.3. Its time is 0, 10, 20, 30 ms."""
    time, data = 10 * (counting(1, 4) - 1), counting(2, 4)
    signals = np.zeros((1, 2), [("Name", "O"), ("Data", "O"), ("Unit", "O")])
    signals[0, 0], signals[0, 1] = ("current", data[:1], "A"), ("speed", data[1:].astype("u2"), "rpm")
    cells = np.empty((1, 2), "O")
    cells[0, 0], cells[0, 1] = "text", data.T
    run = dict(Remark="\U0001F600", X=dict(Data=time, Unit="ms"), Y=signals, cells=cells, z=1j)
    scipy.io.savemat("structs.mat", dict(run=run, table=np.vstack([time / 1000, data]).T, gain=2.0), do_compression=True)
    with h5py.File("structs-v73.mat", "w", userblock_size=512) as f:
        def put(group, name, value):
            text = isinstance(value, str)
            group[name] = np.array([[ord(c)] for c in value], "u2") if text else value.T
            group[name].attrs["MATLAB_class"] = np.bytes_("char" if text else "double")
            return group[name].ref

        def struct_group(parent, name):
            parent.create_group(name).attrs["MATLAB_class"] = np.bytes_("struct")
            return parent[name]

        refs, run = f.create_group("#refs#"), struct_group(f, "run")
        x, y = struct_group(run, "X"), struct_group(run, "Y")
        put(x, "Data", time), put(x, "Unit", "ms"), put(f, "table", np.vstack([time / 1000, data]).T)
        for field, values in dict(Data=[data[:1], data[1:]], Unit=["A", "rpm"]).items():
            y.create_dataset(field, data=[[put(refs, f"{field}{k}", v)] for k, v in enumerate(values)], dtype=h5py.ref_dtype)
        run.create_dataset("cells", data=[[put(refs, "a", "text")], [put(refs, "b", data.T)]], dtype=h5py.ref_dtype)
        run["cells"].attrs["MATLAB_class"] = np.bytes_("cell")
    with open("structs-v73.mat", "r+b") as f:
        f.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def level4():
    x = counting(2, 3)
    scipy.io.savemat("level4.mat", dict(plain=x, short=x.astype("i2"), z=x * 1j, note="text", sparse=scipy.sparse.csc_matrix(x)), format="4")
    with open("level4.mat", "ab") as f:
        f.write(struct.pack(">5i", 1010, 2, 3, 0, 4) + b"big\0" + x.astype(">f4").tobytes("F"))

    def lines(*rows):
        return np.array([list(row.ljust(24)) for row in rows])

    # The input steps at t = 1, where the simulator writes two samples; the last one is written twice.
    values = np.array([[0, 0.5, 1, 1, 1.5, 2, 2], [1, 2, 3, 3, 4, 5, 5], [0, 0, 0, 1, 1, 1, 1]], "f4")
    with open("modelica.mat", "wb") as f:
        for name, array in dict(
            Aclass=lines("Atrajectory", "1.1", "", "binTrans"),
            name=lines("Time", "mass.v", "damper.v", "force[1]").T,
            description=lines("Time in [s]", "Velocity [m/s]", "Velocity [m/s]", "Force [N]").T,
            dataInfo=np.array([[0, 1, 0, -1], [2, 2, 0, -1], [2, -2, 0, -1], [2, 3, 0, -1]], "i4").T,
            data_2=values,
        ).items():
            text = array.dtype.kind == "U"
            code = 51 if text else 20 if array.dtype.kind == "i" else 10
            f.write(struct.pack("<5i", code, *array.shape, 0, len(name) + 1) + name.encode() + b"\0")
            f.write((array.astype("S1") if text else array).tobytes("F"))


def workbook():
    """Each sheet but the first and H has x1 = 1, 2, 3 at steps of 0.5 s."""
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    book.active["A1"] = "The rig"
    start = datetime.datetime(2026, 3, 14, 23, 59, 59, 500000)
    for name, head, time in [
        ("Run", "Time (ms)", lambda k: 500 * k),
        ("Dates", "time", lambda k: start + datetime.timedelta(seconds=k / 2)),
        ("Clock", "time", lambda k: (start + datetime.timedelta(seconds=k / 2)).time()),
        ("Spans", "time", lambda k: datetime.timedelta(days=1, seconds=k / 2)),
    ]:
        sheet = book.create_sheet(name)
        rows = [["Rig 3"], [], [None, head, "x1", "valve" if name == "Run" else "other", "remark"]]
        rows += [[None, time(k), k + 1, k > 0] + ["a\tb"] * (k == 1) for k in range(3)]
        for row in rows + [[], [None, "Mean", "=AVERAGE(C4:C6)"]]:
            sheet.append(row)
    for name, rows in dict(Across=[["t", 0, 0.5, 1], ["x1", 1, 2, 3]], H=[[2, 0.5], [0.5, 1]]).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.properties.creator = None
    book.save("book.xlsx")


def responses():
    """Z has the entries k + 0.5i k for k = 1, 2, 3, ..., by frequency, output and input."""
    f = counting(3)
    z = counting(3, 2, 2) * (1 + 0.5j)
    np.savez("response.npz", f=f, Z=z.astype(">c8"))
    scipy.io.savemat("response.mat", dict(sweep=dict(freq=f, Z=z.transpose(1, 2, 0))))
    with h5py.File("response.h5", "w") as file:
        file.update(dict(f=f, Z=z))


layouts("earliest")
layouts("latest")
structs()
level4()
workbook()
responses()
tall_chunks()
