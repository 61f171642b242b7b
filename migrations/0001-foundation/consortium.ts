import { type SchemaEditor, SERIAL } from '../../src/db/schema-editor.js';

export async function consortiumTables(schema: SchemaEditor): Promise<void> {
  await schema.table('institution_t', {
    INSTITUTION_ID: SERIAL,
    INSTITUTION_CODE: 'VARCHAR(45) NOT NULL',
    INSTITUTION_NAME: 'VARCHAR(45) NOT NULL',
    SETTINGS: 'TEXT',
  });
  await schema.index('institution_t', ['INSTITUTION_CODE'], { unique: true });

  await schema.table('ims_location_t', {
    IMS_LOCATION_ID: SERIAL,
    IMS_LOCATION_CODE: 'VARCHAR(45) NOT NULL',
    IMS_LOCATION_NAME: 'VARCHAR(255) NOT NULL',
    DESCRIPTION: 'VARCHAR(255)',
    ACTIVE: "CHAR(1) NOT NULL DEFAULT 'Y'",
    CREATED_BY: 'VARCHAR(255) NOT NULL',
    CREATED_DATE: 'DATETIME NOT NULL',
    UPDATED_BY: 'VARCHAR(255) NOT NULL',
    UPDATED_DATE: 'DATETIME NOT NULL',
    SETTINGS: 'TEXT',
  });
  await schema.index('ims_location_t', ['IMS_LOCATION_CODE'], { unique: true });
  const now = new Date();
  await schema.rows('ims_location_t', 'IMS_LOCATION_CODE', [
    {
      IMS_LOCATION_CODE: 'UN',
      IMS_LOCATION_NAME: 'Unknown',
      ACTIVE: 'N',
      CREATED_BY: 'shelfbus',
      CREATED_DATE: now,
      UPDATED_BY: 'shelfbus',
      UPDATED_DATE: now,
    },
  ]);

  await schema.table('owner_codes_t', {
    OWNER_CODE_ID: SERIAL,
    OWNER_CODE: 'VARCHAR(45) NOT NULL',
    DESCRIPTION: 'VARCHAR(2000) NOT NULL',
    INSTITUTION_ID: 'INT REFERENCES institution_t (INSTITUTION_ID)',
    IMS_LOCATION_ID: 'INT REFERENCES ims_location_t (IMS_LOCATION_ID)',
    PWD_DELIVERY_RESTRICTIONS: 'VARCHAR(2000)',
    ACTIVE: "CHAR(1) NOT NULL DEFAULT 'Y'",
  });

  await schema.table('delivery_codes_t', {
    DELIVERY_CODE_ID: SERIAL,
    DELIVERY_CODE: 'VARCHAR(45) NOT NULL',
    DESCRIPTION: 'VARCHAR(2000)',
    ADDRESS: 'VARCHAR(2000)',
    OWNING_INST_ID: 'INT REFERENCES institution_t (INSTITUTION_ID)',
    IMS_LOCATION_ID: 'INT',
    DELIVERY_CODE_TYPE_ID: 'INT',
    CIRC_DESK_LOCATION: 'VARCHAR(20)',
    ACTIVE: "CHAR(1) NOT NULL DEFAULT 'Y'",
  });

  await schema.table('delivery_code_translation_t', {
    DEL_CODE_TRANS_ID: SERIAL,
    REQUESTING_INST_ID: 'INT REFERENCES institution_t (INSTITUTION_ID)',
    REQUESTING_INST_DELIVERY_CODE_ID: 'INT REFERENCES delivery_codes_t (DELIVERY_CODE_ID)',
    IMS_LOCATION_ID: 'INT REFERENCES ims_location_t (IMS_LOCATION_ID)',
    IMS_LOCATION_DELIVERY_CODE: 'VARCHAR(45)',
    ACTIVE: "CHAR(1) NOT NULL DEFAULT 'Y'",
  });

  await schema.table('own_delivery_mapping_t', {
    OWN_DELIVERY_MAP_ID: SERIAL,
    OWNER_CODE_ID: 'INT NOT NULL REFERENCES owner_codes_t (OWNER_CODE_ID)',
    DELIVERY_CODE_ID: 'INT NOT NULL REFERENCES delivery_codes_t (DELIVERY_CODE_ID)',
    REQUESTING_INST_ID: 'INT NOT NULL REFERENCES institution_t (INSTITUTION_ID)',
    DEL_RESTRICT_TYPE_ID: 'INT NOT NULL',
  });
}
