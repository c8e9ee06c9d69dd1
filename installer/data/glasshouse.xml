<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-glasshouse-pack">
    <comment>Saved disk pack</comment>
    <sub-class-of type="application/zstd"/>
    <icon name="glasshouse"/>
    <glob pattern="*.ckd.zst"/>
  </mime-type>
  <mime-type type="application/x-glasshouse-site">
    <comment>Saved Glasshouse site</comment>
    <sub-class-of type="application/x-zstd-compressed-tar"/>
    <icon name="glasshouse"/>
    <glob pattern="*.site.tar.zst"/>
  </mime-type>
</mime-info>
