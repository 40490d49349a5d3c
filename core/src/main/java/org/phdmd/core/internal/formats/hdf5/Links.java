package org.phdmd.core.internal.formats.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Lists the members of a group without opening any of them. */
final class Links {
  private static final int SOFT = 2;

  /**
   * Where a name leads.
   *
   * @param address of the object, if the link is hard
   * @param path of the object, if the link is soft; a link to another file has neither
   */
  record Link(long address, String path) {}

  private Links() {}

  static Map<String, Link> of(Hdf5Object group) {
    HdfBackingStorage storage = group.storage;
    Map<String, Link> links = new LinkedHashMap<>();
    for (SymbolTableMessage table :
        group.messages(SymbolTableMessage.MESSAGE_TYPE, SymbolTableMessage.class)) {
      ByteBuffer names = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
      for (long node :
          BTreeV1.createGroupBTree(storage, table.getBTreeAddress()).getChildAddresses()) {
        for (SymbolTableEntry entry :
            new GroupSymbolTableNode(storage, node).getSymbolTableEntries()) {
          links.put(
              name(names, entry.getLinkNameOffset()),
              entry.getCacheType() == SOFT
                  ? new Link(Constants.UNDEFINED_ADDRESS, name(names, entry.getLinkValueOffset()))
                  : new Link(entry.getObjectHeaderAddress(), ""));
        }
      }
    }
    List<LinkMessage> messages =
        new ArrayList<>(group.messages(LinkMessage.MESSAGE_TYPE, LinkMessage.class));
    for (LinkInfoMessage info :
        group.messages(LinkInfoMessage.MESSAGE_TYPE, LinkInfoMessage.class)) {
      if (info.getBTreeNameIndexAddress() != Constants.UNDEFINED_ADDRESS) {
        FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
        new BTreeV2<LinkNameForIndexedGroupRecord>(storage, info.getBTreeNameIndexAddress())
            .getRecords()
            .forEach(
                each ->
                    messages.add(
                        LinkMessage.fromBuffer(heap.getId(each.getId()), storage.getSuperblock())));
      }
    }
    for (LinkMessage link : messages) {
      links.put(
          link.getLinkName(),
          new Link(
              link.getLinkType() == LinkMessage.LinkType.HARD
                  ? link.getHardLinkAddress()
                  : Constants.UNDEFINED_ADDRESS,
              link.getLinkType() == LinkMessage.LinkType.SOFT ? link.getSoftLink() : ""));
    }
    return links;
  }

  private static String name(ByteBuffer heap, int offset) {
    int length = 0;
    while (heap.get(offset + length) != 0) {
      length++;
    }
    return UTF_8.decode(heap.slice(offset, length)).toString();
  }
}
